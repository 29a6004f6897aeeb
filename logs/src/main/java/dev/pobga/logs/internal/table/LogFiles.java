package dev.pobga.logs.internal.table;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.SpecSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that a command's {@code LOG...} stands for, in the order that they are read.
 *
 * @param name what messages call them together
 * @param files each one's path, or {@link #STANDARD_INPUT}
 */
public record LogFiles(String name, List<String> files) {
  public static final String STANDARD_INPUT = "-";
  static final int MAX_FILES = 20_000;

  private static final int MAX_PARTITION_DEPTH = 8;

  /** One name, which is taken as it is. */
  public static LogFiles one(String name) {
    return new LogFiles(labelOf(name), List.of(name));
  }

  /**
   * Lists the folders among the names, and leaves out what is no log.
   *
   * @param others the command's other files, such as its spec, which may lie among the logs
   */
  public static LogFiles find(
      List<String> names, Collection<Path> others, Consumer<String> warnings) {
    if (names.size() == 1 && !isFolder(names.get(0))) {
      return one(names.get(0));
    }
    Set<Object> seen = new HashSet<>();
    others.forEach(other -> seen.add(identity(other.toString())));
    List<String> files = new ArrayList<>();
    List<String> skipped = new ArrayList<>();
    List<String> empty = new ArrayList<>();
    for (String name : names) {
      boolean folder = isFolder(name);
      for (String file : folder ? list(name, 0) : List.of(name)) {
        String own = String.valueOf(Path.of(file).getFileName());
        if (LogNames.isLeftBySystem(own)
            || (folder && own.startsWith("."))
            || seen.contains(identity(file))) {
          continue;
        }
        if (folder && !mayBeLog(Path.of(file), own)) {
          skipped.add(own);
          continue;
        }
        seen.add(identity(file));
        (isEmpty(file) ? empty : files).add(file);
      }
    }
    String name =
        labelOf(names.get(0)) + (names.size() == 1 ? "" : " and " + (names.size() - 1) + " more");
    if (!skipped.isEmpty()) {
      warnings.accept(
          "Skipped what is not a %s file by its name: %s. To read one, name it on the command line."
              .formatted(LogNames.KINDS, Text.list(skipped)));
    }
    if (!empty.isEmpty()) {
      warnings.accept("Skipped files that are empty: " + Text.list(empty) + ".");
    }
    if (files.isEmpty()) {
      throw LogErrors.in(name, "there is no log here. Give " + LogNames.KINDS + " files.");
    }
    if (files.size() > MAX_FILES) {
      throw tooMany(name);
    }
    return new LogFiles(name, List.copyOf(files));
  }

  /** The same for a command that has a spec, and perhaps files of outlooks. */
  public static LogFiles find(
      List<String> names, SpecFile spec, @Nullable List<Path> outlooks, Consumer<String> warnings) {
    List<Path> others = new ArrayList<>(SpecSource.setFiles(spec));
    fileOf(spec.source()).ifPresent(others::add);
    if (outlooks != null) {
      others.addAll(outlooks);
    }
    return find(names, others, warnings);
  }

  /** The file that a name stands for, if there is one. */
  public static Optional<Path> fileOf(String name) {
    try {
      return Optional.of(Path.of(name.equals(STANDARD_INPUT) ? "/dev/stdin" : name))
          .filter(Files::exists);
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** Whether a file can be read only once. */
  public static boolean isPipe(String name) {
    return name.equals(STANDARD_INPUT)
        || fileOf(name).filter(f -> !Files.isRegularFile(f) && !Files.isDirectory(f)).isPresent();
  }

  public boolean hasPipe() {
    return files.stream().anyMatch(LogFiles::isPipe);
  }

  /** Opens a file of outlooks, or each of those in a folder or an archive. */
  public static LogParts openOutlooks(Path path, Consumer<String> warnings) {
    LogParts parts =
        find(List.of(path.toString()), List.of(), warnings)
            .open(UnaryOperator.identity(), warnings);
    parts.files().forEach(LogBytes::markAsOutlooks);
    return parts;
  }

  /** Opens every file, and says nothing of what an archive holds besides logs. */
  public LogParts open(UnaryOperator<InputStream> filter) {
    return open(filter, warning -> {});
  }

  /** Opens every file, and unpacks archives. A pipe is read through the filter. */
  public LogParts open(UnaryOperator<InputStream> filter, Consumer<String> warnings) {
    List<LogBytes> opened = new ArrayList<>();
    try {
      for (String file : files) {
        Path archive = archiveAround(file);
        LogBytes bytes = open(archive == null ? file : archive.toString(), filter);
        opened.add(bytes);
        if (bytes.isZip()) {
          String within = archive == null ? "" : archive.relativize(Path.of(file)).toString();
          List<LogBytes> logs = Archives.unpack(bytes, within.replace('\\', '/'), warnings);
          opened.remove(opened.size() - 1);
          opened.addAll(logs);
        } else if (archive != null) {
          throw LogBytes.unreadable(file, new NoSuchFileException(file));
        }
        if (opened.size() > MAX_FILES) {
          throw tooMany(name);
        }
      }
    } catch (RuntimeException e) {
      opened.forEach(LogBytes::close);
      throw e;
    }
    return new LogParts(opened.size() == 1 ? opened.get(0).name() : name, opened, false);
  }

  private LogBytes open(String file, UnaryOperator<InputStream> filter) {
    if (file.equals(STANDARD_INPUT)) {
      return LogBytes.of(filter.apply(System.in), labelOf(file));
    }
    return files.size() > 1 && !isPipe(file)
        ? LogBytes.reopened(Path.of(file))
        : LogBytes.of(Path.of(file), filter);
  }

  /** The archive that a name such as {@code export.zip/orders.csv} leads into, if it does. */
  private static @Nullable Path archiveAround(String name) {
    Path around = Path.of(name).getParent();
    while (around != null && !Files.exists(around)) {
      around = around.getParent();
    }
    return around != null && Files.isRegularFile(around) ? around : null;
  }

  private static String labelOf(String name) {
    return name.equals(STANDARD_INPUT) ? "standard input" : name;
  }

  private static boolean isFolder(String name) {
    return !name.isEmpty() && fileOf(name).filter(Files::isDirectory).isPresent();
  }

  private static boolean isEmpty(String name) {
    return !isPipe(name) && fileOf(name).filter(file -> file.toFile().length() == 0).isPresent();
  }

  /** A link that leads nowhere counts, so that it is reported as a file that is missing. */
  private static boolean mayBeLog(Path file, String name) {
    return (Files.isRegularFile(file) || !Files.exists(file)) && LogNames.mayBeLog(name);
  }

  /** What is equal for all the names of one file. */
  private static Object identity(String name) {
    try {
      Path file = Path.of(name);
      Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
      return key != null ? key : file.toRealPath();
    } catch (IOException e) {
      return name; // Opening it will say what is wrong.
    }
  }

  /** A folder's entries, with the Parquet parts of each partition in its place. */
  private static List<String> list(String folder, int depth) {
    List<String> names = new ArrayList<>();
    try (Stream<Path> entries = Files.list(Path.of(folder))) {
      for (String entry : entries.limit(2L * MAX_FILES).map(Path::toString).sorted().toList()) {
        String own = String.valueOf(Path.of(entry).getFileName());
        if (LogNames.isTransactionLog(own)) {
          throw transactional(folder);
        }
        List<String> parts =
            depth < MAX_PARTITION_DEPTH && LogNames.isPartition(own) && isFolder(entry)
                ? list(entry, depth + 1)
                : List.of();
        boolean ofParquet = parts.stream().anyMatch(part -> part.endsWith(".parquet"));
        names.addAll(ofParquet ? parts : List.of(entry));
        if (names.size() >= 2 * MAX_FILES) {
          throw tooMany(folder);
        }
      }
      return names;
    } catch (IOException e) {
      throw LogBytes.unreadable(folder, e);
    }
  }

  static InvalidInputException transactional(String name) {
    return LogErrors.in(
        name,
        "this is a Delta Lake or Hudi table, whose files also hold rows that were deleted or"
            + " replaced. Export the table as plain Parquet.");
  }

  static InvalidInputException tooMany(String name) {
    return LogErrors.in(
        name,
        String.format(
            Locale.ROOT,
            "a log may have at most %,d files. Join the oldest into one, or move them away.",
            MAX_FILES));
  }
}
