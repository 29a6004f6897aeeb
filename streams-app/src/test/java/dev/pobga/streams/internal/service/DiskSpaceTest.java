package dev.pobga.streams.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskSpaceTest {
  @Test
  void aFullDiskIsNamedWithItsCure() {
    assertThat(new DiskSpace(Path.of("data"), () -> 5 << 20).problem())
        .contains("holds data is full", "5 MB are free", "--data-dir");
    assertThat(new DiskSpace(Path.of("data"), () -> 50 << 20).problem()).isNull();
  }

  @Test
  void aDirectoryThatHasYetToBeMadeIsNotFull(@TempDir Path directory) {
    assertThat(new DiskSpace(directory.resolve("missing")).problem()).isNull();
  }
}
