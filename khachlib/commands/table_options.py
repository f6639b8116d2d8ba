"""The options that say how a project table is to be read."""

import argparse


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options to a command that reads a table."""
    group = parser.add_argument_group("reading the table")
    group.add_argument(
        "--ignore-precedence",
        action="store_true",
        help="accept a table that lists predecessors, and treat the operations as independent",
    )
    group.add_argument(
        "--decimal",
        metavar="MARK",
        help="the decimal mark, 'point' or 'comma', where the file leaves 1,250 in doubt",
    )
    group.add_argument(
        "--encoding", metavar="NAME", help="the encoding of a text file, such as cp1250 or cp1252"
    )
    group.add_argument(
        "--sheet", metavar="NAME", help="the sheet to read, where a workbook has several tables"
    )
