package dev.pobga.cli.fuzz;

import dev.pobga.core.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A reader of untrusted bytes, with good inputs to start from. */
interface Target {
  Path ROOT = Path.of(System.getProperty("pobga.root", ".."));

  List<byte[]> seeds() throws IOException;

  /** Reads an input. Whatever it throws but {@link InvalidInputException} is a finding. */
  void read(byte[] input) throws IOException;

  /** Whether the input was read, rather than refused with a clear error. */
  default boolean accepts(byte[] input) throws IOException {
    try {
      read(input);
      return true;
    } catch (InvalidInputException e) {
      return false;
    }
  }

  static Target named(String name) throws IOException {
    return switch (name) {
      case "spec" -> new SpecTarget();
      case "event" -> new EventTarget();
      case "state" -> new StateTarget();
      case "log" -> new LogTarget();
      default -> throw new IllegalArgumentException("The targets are spec, event, state and log.");
    };
  }

  /** The files of a folder under the repository's root whose names end so, in order of name. */
  static List<Path> files(String folder, String end) throws IOException {
    if (!Files.isDirectory(ROOT.resolve(folder))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(ROOT.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(end)).sorted().toList();
    }
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}
