package dev.pobga.logs.internal.parse;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;

/** Builds errors that all say where the mistake is in the same way. */
public final class LogErrors {
  private LogErrors() {}

  public static InvalidInputException in(String file, String message) {
    return new InvalidInputException(Text.printable(file) + ": " + message);
  }

  public static InvalidInputException at(String file, long line, String message) {
    return in(file + ", line " + line, message);
  }
}
