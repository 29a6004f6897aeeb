package dev.pobga.streams.internal.http;

import dev.pobga.core.internal.Text;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.HttpStatus;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.stream.Stream;

/**
 * Who sent a request, and what they may do.
 *
 * @param name what the log calls them
 * @param prefix how the names of the learners that they may use begin; empty for all
 */
record Caller(String name, Scope scope, String prefix) {
  /** Each scope includes those before it. */
  enum Scope {
    READ,
    SEND,
    MANAGE;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  boolean sees(String key) {
    return key.startsWith(prefix);
  }

  boolean seesAll() {
    return prefix.isEmpty();
  }

  /** Those of the keys that the caller may see, in order. */
  Stream<String> visible(NavigableSet<String> keys) {
    return keys.tailSet(prefix, true).stream().takeWhile(this::sees);
  }

  void checkMay(Scope needed) {
    if (scope.compareTo(needed) < 0) {
      throw new RequestFailure(
          HttpStatus.FORBIDDEN,
          "%s has the scope %s. This needs one with %s."
              .formatted(name, scope.word(), needed.word()));
    }
  }

  /** The refusal is the same whether or not there is such a learner. */
  void checkSees(String key) {
    if (!sees(key)) {
      throw new RequestFailure(
          HttpStatus.FORBIDDEN,
          "%s is only for learners whose names begin with %s.".formatted(name, Text.quote(prefix)));
    }
  }
}
