package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Text;

/** A cell that is remembered so that it can be quoted in a message. */
record ExampleCell(String text, long line) {
  @Override
  public String toString() {
    return Text.quote(text) + " on line " + line;
  }
}
