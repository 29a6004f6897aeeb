package dev.pobga.logs.internal.read;

import java.util.List;
import java.util.function.Consumer;

/**
 * A log that a simulated world wrote into memory.
 *
 * @param items its items
 * @param list its rounds
 */
public record ListLog(List<String> items, List<Round> list) implements Log {
  @Override
  public long rounds() {
    return list.size();
  }

  @Override
  public void forEach(Consumer<Round> action) {
    list.forEach(action);
  }
}
