package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.table.Column;

/** A cell that is remembered so that it can be quoted in a message. */
record ExampleCell(String text, Column column, long line) {
  @Override
  public String toString() {
    return Text.quote(text) + " on " + column.places().label(line);
  }
}
