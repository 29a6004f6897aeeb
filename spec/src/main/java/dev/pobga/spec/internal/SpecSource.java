package dev.pobga.spec.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where a spec came from. */
public final class SpecSource {
  private SpecSource() {}

  /** The spec as it was written; as JSON if it came through a pipe, which cannot be read again. */
  public static String text(Path file, SpecFile spec) {
    return Files.isRegularFile(file)
        ? SpecBytes.decode(SpecBytes.bytesOf(file))
        : CanonicalJson.of(spec.root());
  }

  /** The CSV files that its set was read from. */
  public static List<Path> setFiles(SpecFile spec) {
    Node set = spec.root().get("set");
    return (set.isMap() ? set.map().values().stream() : Stream.<Node>empty())
        .filter(Node::isList)
        .flatMap(list -> list.list().stream())
        .map(Node::source)
        .filter(source -> !source.equals(spec.root().source()))
        .distinct()
        .map(Path::of)
        .toList();
  }
}
