// A handout, or a book whose chapters are handouts: A4, with running heads.

#import "common.typ": *

// A figure's labels should be a little smaller than the text, and its heading fit on its page.
#let picture = picture.with(zoom: 85%, tallest: 0.62)

#let running-head = context {
  let number = here().page()
  let chapters = query(heading.where(level: 1)).filter(it => it.location().page() <= number)
  if chapters == () or chapters.last().location().page() == number { return }
  let sections = query(heading.where(level: 2, outlined: true).after(chapters.last().location()))
  let begun = sections.filter(it => it.location().page() <= number)
  set text(size: 9pt, fill: grey, style: "italic")
  set par(justify: false)
  block(stroke: (bottom: 0.4pt + faint.darken(15%)), inset: (bottom: 0.5em), grid(
    columns: (1fr, 1fr),
    column-gutter: 1em,
    align: (left + bottom, right + bottom),
    layout(room => shrunk(chapters.last().body, room.width)),
    if begun != () { layout(room => shrunk(begun.last().body, room.width)) },
  ))
}

#let setup(title: "", footer: "", body) = {
  show: basics.with(title)
  set text(font: serif, size: 11pt)
  set par(justify: true, leading: 0.62em, spacing: 0.95em)
  set page(
    paper: "a4",
    margin: (x: 2.6cm, top: 2.6cm, bottom: 2.5cm),
    header: running-head,
    footer: context text(size: 9pt, fill: grey, grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      one-line(footer), counter(page).display(),
    )),
  )
  show raw: set text(size: 0.96em)
  show heading.where(level: 1): it => {
    pagebreak(weak: true)
    block(
      width: 100%, below: 0.9em, inset: (top: 0.4em, bottom: 0.55em), stroke: (bottom: 1pt + accent-colour),
      text(size: 23pt, it.body),
    )
  }
  show heading.where(level: 2): set text(size: 14.5pt, fill: accent-colour)
  show heading.where(level: 2): set block(above: 1.5em, below: 0.75em)
  show heading.where(level: 3): set text(size: 12pt)
  show heading.where(level: 3): set block(above: 1.4em, below: 0.75em)
  body
}

#let front-matter(title, subtitle, authors) = {
  page(header: none, footer: none, {
    set par(justify: false)
    set text(hyphenate: false)
    v(1fr)
    text(size: 32pt, weight: "bold", title)
    block(above: 1.8em, below: 1.8em, line(length: 100%, stroke: 1.5pt + accent-colour))
    block(text(size: 16pt, fill: grey, subtitle))
    block(above: 3em, text(size: 14pt, authors))
    v(2fr)
  })
  show outline.entry.where(level: 1): set block(above: 1.1em, sticky: true)
  show outline.entry.where(level: 2): set block(above: 0.55em)
  show outline.entry.where(level: 1): set text(weight: "bold")
  show outline.entry.where(level: 1): set outline.entry(fill: none)
  show link: set text(fill: ink)
  show outline: set heading(bookmarked: true)
  outline(title: "Contents", depth: 2, indent: 1.2em)
}
