package dev.pobga.logs.internal.events;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Events in the wire's own form, which can be read many times. */
public interface EventSource {
  /** What messages call it. */
  String name();

  /** The items that it is known to have, if that can be told without reading it. */
  default @Nullable List<String> items() {
    return null;
  }

  /** Whether it is known to hold sales rather than demand. */
  default boolean isCensored() {
    return false;
  }

  /**
   * Hands over each event. One that cannot be read, or that the action refuses with an {@link
   * InvalidInputException}, ends a file's reading; on a topic it is skipped, as the service would.
   */
  void forEach(Consumer<LoggedEvent> action);

  /** How many events the last reading skipped. */
  default long skipped() {
    return 0;
  }

  /** What the user should know after a reading. */
  default List<String> warnings() {
    return List.of();
  }
}
