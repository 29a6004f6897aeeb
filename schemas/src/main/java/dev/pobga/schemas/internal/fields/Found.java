package dev.pobga.schemas.internal.fields;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What one record holds at each branch of a {@link PathTree}. */
final class Found {
  /** What a branch may hold in place of text. */
  enum Kind {
    NULL,
    OBJECT,
    LIST
  }

  private @Nullable Object[] values;

  /** Whether the record was the payload of Kafka Connect's envelope. */
  boolean wasPayload;

  Found(PathTree tree) {
    values = new Object[tree.branches().size()];
  }

  /** Notes a branch's text or {@link Kind}. */
  void put(PathTree.Branch branch, Object value) {
    if (branch.number >= values.length) {
      values = Arrays.copyOf(values, 2 * branch.number);
    }
    if (values[branch.number] instanceof String && !value.equals(values[branch.number])) {
      throw new InvalidInputException(
          "the record has two values for " + Text.quote(branch.path) + ". Give it one.");
    }
    values[branch.number] = value;
  }

  /** The text or {@link Kind} at a branch, or null if the record has no such field. */
  @Nullable Object get(int branch) {
    return branch < values.length ? values[branch] : null;
  }

  /** The text at a branch, or null if there is none. */
  @Nullable String text(int branch, String path) {
    Object value = get(branch);
    if (value == Kind.OBJECT || value == Kind.LIST) {
      throw new InvalidInputException(
          "%s holds more than one value. Name one inside it, as in %s."
              .formatted(
                  Text.quote(path), Text.quote(path + (value == Kind.LIST ? "[0]" : ".id"))));
    }
    return value instanceof String text ? text : null;
  }
}
