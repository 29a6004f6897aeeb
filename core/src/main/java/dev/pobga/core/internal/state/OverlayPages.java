package dev.pobga.core.internal.state;

import org.jspecify.annotations.Nullable;

/** Reads through to other pages, and keeps every change to itself. */
public final class OverlayPages implements Pages {
  /** No real page is empty, as each starts with its version. */
  private static final byte[] REMOVED = {};

  private final Pages below;
  private final Pages changes = new Pages.InMemory();

  public OverlayPages(Pages below) {
    this.below = below;
  }

  @Override
  public byte @Nullable [] read(Kind kind, long number) {
    byte[] changed = changes.read(kind, number);
    return changed == null ? below.read(kind, number) : changed.length == 0 ? null : changed;
  }

  @Override
  public void write(Kind kind, long number, byte[] bytes) {
    changes.write(kind, number, bytes);
  }

  @Override
  public void remove(Kind kind, long number) {
    changes.write(kind, number, REMOVED);
  }
}
