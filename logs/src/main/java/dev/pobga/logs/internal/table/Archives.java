package dev.pobga.logs.internal.table;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.formats.UnpackLimit;
import dev.pobga.logs.internal.formats.ZipArchive;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Unpacks the logs in a zip archive into one temporary file. No path in it is ever written to. */
final class Archives {
  /** An archive may hold archives, but those may not. */
  private static final int MAX_DEPTH = 2;

  private final FileChannel unpacked;
  private final UnpackLimit limit;
  private final List<LogBytes> logs = new ArrayList<>();
  private final List<String> skipped = new ArrayList<>();
  private final AtomicInteger open = new AtomicInteger();

  private Archives(LogBytes archive, FileChannel unpacked) {
    this.unpacked = unpacked;
    limit = new UnpackLimit(archive.name(), archive.packedBytes());
  }

  /**
   * The logs in an archive, in order of path, or else the workbook that the file is.
   *
   * @param within the path of the one file or folder to take, or an empty one for all
   */
  static List<LogBytes> unpack(LogBytes file, String within, Consumer<String> warnings) {
    FileChannel unpacked = TempFile.create();
    Archives archives = new Archives(file, unpacked);
    try {
      archives.add(file, within, 1);
      if (archives.logs.isEmpty()) {
        throw LogErrors.in(
            file.name(),
            within.isEmpty()
                ? "there is no log in this archive%s. Give %s files."
                    .formatted(
                        archives.skipped.isEmpty() ? "" : ", only " + Text.list(archives.skipped),
                        LogNames.KINDS)
                : "there is no log " + Text.quote(within) + " in this archive. Check the path.");
      }
    } catch (RuntimeException e) {
      TempFile.close(unpacked);
      throw e;
    }
    if (archives.open.get() == 0) {
      TempFile.close(unpacked);
      return archives.logs;
    }
    file.close();
    if (!archives.skipped.isEmpty()) {
      warnings.accept(
          "Skipped what is empty, or not a %s file by its name, in %s: %s."
              .formatted(LogNames.KINDS, Text.printable(file.name()), Text.list(archives.skipped)));
    }
    return archives.logs;
  }

  private void add(LogBytes file, String within, int depth) {
    try (SeekableByteChannel channel = file.seekable();
        ZipArchive zip = new ZipArchive(file.name(), channel, limit)) {
      if (zip.isDocument()) {
        keep(file, depth > 1);
        return;
      }
      if (depth > MAX_DEPTH) {
        throw LogErrors.in(
            file.name(),
            "archives may nest only " + MAX_DEPTH + " deep. Unpack the outer one yourself.");
      }
      List<String> paths = logsIn(file, zip, within);
      long claimed = 0;
      for (String path : paths) {
        claimed += zip.size(path);
        limit.expect(claimed);
      }
      for (String path : paths) {
        long start = unpacked.size();
        try (InputStream in = zip.open(path)) {
          TempFile.append(unpacked, in);
        }
        LogBytes member = file.member(path, unpacked, start, unpacked.size(), this::release);
        if (member.isZip()) {
          add(member, "", depth + 1);
        } else {
          keep(member, true);
        }
      }
    } catch (IOException e) {
      throw ZipArchive.damaged(file.name(), e);
    }
  }

  private List<String> logsIn(LogBytes file, ZipArchive zip, String within) throws IOException {
    List<String> paths = new ArrayList<>();
    for (String path : zip.paths()) {
      List<String> names = Arrays.asList(path.split("/", -1));
      String own = names.get(names.size() - 1);
      if (path.equals(within)) {
        return List.of(path);
      }
      if (!within.isEmpty() && !path.startsWith(within + "/")) {
        continue;
      }
      if (names.stream().anyMatch(LogNames::isTransactionLog)) {
        throw LogFiles.transactional(file.name());
      }
      if (LogNames.isNotes(own)
          || names.stream()
              .anyMatch(name -> name.startsWith(".") || LogNames.isLeftBySystem(name))) {
        continue;
      }
      (LogNames.mayBeLog(own) && zip.size(path) > 0 ? paths : skipped).add(path);
    }
    if (logs.size() + paths.size() > LogFiles.MAX_FILES) {
      throw LogFiles.tooMany(file.name());
    }
    return paths;
  }

  private void keep(LogBytes log, boolean isMember) {
    logs.add(log);
    open.addAndGet(isMember ? 1 : 0);
  }

  /** The temporary file is removed when the last of its logs is closed. */
  private void release() {
    if (open.decrementAndGet() == 0) {
      TempFile.close(unpacked);
    }
  }
}
