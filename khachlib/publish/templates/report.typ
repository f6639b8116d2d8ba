// A report for a manager: A4, no code.

#import "common.typ": *

#let setup(title: "", footer: "", body) = {
  show: basics.with(title)
  set text(font: sans, size: 9.5pt, hyphenate: false)
  set par(leading: 0.7em, spacing: 1.1em)
  set page(
    paper: "a4",
    margin: (x: 2cm, top: 2cm, bottom: 2.3cm),
    footer: context text(size: 7.5pt, fill: grey, grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      one-line(footer), counter(page).display("1 / 1", both: true),
    )),
  )
  show heading.where(level: 1): set text(size: 19pt)
  show heading.where(level: 1): set block(below: 0.7em)
  show heading.where(level: 2): set text(size: 12.5pt, fill: accent-colour)
  show heading.where(level: 2): set block(above: 1.7em, below: 0.9em)
  show heading.where(level: 3): set block(above: 1.5em, below: 0.9em)
  body
}
