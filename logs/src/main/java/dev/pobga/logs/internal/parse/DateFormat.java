package dev.pobga.logs.internal.parse;

import org.jspecify.annotations.Nullable;

/** One way to read the cells of a time column as dates. */
@FunctionalInterface
public interface DateFormat {
  /** The time, or null if the text is not in this format. */
  @Nullable WrittenTime parse(String text);
}
