package dev.pobga.logs.internal.formats;

/** Takes a row's trimmed cells with its number from 1, and says whether to go on. */
public interface RowAction {
  boolean accept(long number, String[] cells);
}
