package dev.pobga.spec.internal;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Reads the files that a spec comes from, within the limit on size. */
public final class SpecSource {
  private SpecSource() {}

  /** The spec as it was written; as JSON if it came through a pipe, which cannot be read again. */
  public static String text(Path file, SpecFile spec) {
    return Files.isRegularFile(file) ? read(file) : CanonicalJson.of(spec.root());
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

  static Path siblingOf(Path file, String name) {
    try {
      return file.resolveSibling(name);
    } catch (InvalidPathException e) {
      throw new InvalidInputException(
          Text.quote(name) + " is neither a list nor a file's name.", e);
    }
  }

  /** The text of a spec, or of a file that it names. */
  static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(SpecFile.MAX_BYTES + 1);
      checkSize(file.toString(), bytes.length);
      return TextDecoder.decode(bytes);
    } catch (NoSuchFileException e) {
      throw new InvalidInputException(file + ": no such file. Check the path.", e);
    } catch (IOException e) {
      String why = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new InvalidInputException(file + ": cannot read it: " + why, e);
    }
  }

  static void checkSize(String source, int bytes) {
    if (bytes > SpecFile.MAX_BYTES) {
      throw new InvalidInputException(
          "%s: a spec may have at most %,d bytes. Shorten the names, or split the learner."
              .formatted(source, SpecFile.MAX_BYTES));
    }
  }

  static InvalidInputException binary(String source, String format) {
    return new InvalidInputException(
        source + ": this is a binary file, not text. Save it as " + format + ".");
  }
}
