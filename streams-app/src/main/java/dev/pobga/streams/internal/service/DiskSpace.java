package dev.pobga.streams.internal.service;

import java.io.File;
import java.nio.file.Path;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Tells when the disk that holds a directory is too full to go on. */
public record DiskSpace(Path directory, LongSupplier freeBytes) {
  /** Room to commit and close the stores. */
  private static final long LEAST_BYTES = 32 << 20;

  public DiskSpace(Path directory) {
    this(directory, () -> free(directory));
  }

  /** A directory that has yet to be made, or whose file system gives no size, is not full. */
  private static long free(Path directory) {
    File file = directory.toFile();
    return file.getTotalSpace() == 0 ? Long.MAX_VALUE : file.getUsableSpace();
  }

  /** What to tell the user, or null if there is room. */
  public @Nullable String problem() {
    long free = freeBytes.getAsLong();
    return free >= LEAST_BYTES
        ? null
        : "the disk that holds %s is full: %d MB are free, and pobga needs %d. Free some space or move --data-dir to a larger disk, and start again."
            .formatted(directory, free >> 20, LEAST_BYTES >> 20);
  }
}
