package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How the clock of a learner with {@code algorithm.catch_up} stands to the present. Its sender says
 * so in the id of each event that moves the clock.
 */
public enum Standing {
  /** More past rounds follow, so the learner publishes no plan. */
  CATCHING_UP("pobga-catching-up"),
  /** No more rounds are known, and the last was long ago. Its plans carry a warning. */
  BEHIND("pobga-behind"),
  CURRENT(null);

  private final @Nullable String id;

  Standing(@Nullable String id) {
    this.id = id;
  }

  /** The event that moves a learner's clock to a time, and leaves it in this standing. */
  public Event clockAt(long time) {
    return id == null ? Event.ofClock(time) : Event.ofClock(time).withId(id);
  }

  static Standing of(Event clock) {
    return Arrays.stream(values())
        .filter(each -> Objects.equals(each.id, clock.id()))
        .findFirst()
        .orElse(CURRENT);
  }

  static Standing read(Pages pages) {
    byte[] page = pages.read(Pages.Kind.STANDING, 0);
    return page == null ? CURRENT : valueOf(Transfer.loader(page).text(""));
  }

  void write(Pages pages) {
    pages.write(Pages.Kind.STANDING, 0, Transfer.save(io -> io.text(name())));
  }
}
