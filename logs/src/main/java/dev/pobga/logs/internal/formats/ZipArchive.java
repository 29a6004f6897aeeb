package dev.pobga.logs.internal.formats;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The files in a zip archive, of which a workbook is one kind. */
public final class ZipArchive implements Closeable {
  private final String name;
  private final ZipFile zip;
  private final UnpackLimit limit;
  private final Map<String, ZipArchiveEntry> entries = new TreeMap<>();

  /** Closing the archive closes the channel. */
  public ZipArchive(String name, SeekableByteChannel channel, UnpackLimit limit)
      throws IOException {
    this.name = name;
    this.limit = limit;
    zip = ZipFile.builder().setSeekableByteChannel(channel).get();
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (!entry.isDirectory() && !entry.isUnixSymlink()) {
        // An archive that was added to may hold a name twice, and the later file stands.
        entries.put(entry.getName().replace('\\', '/').replaceFirst("^\\.?/", ""), entry);
      }
    }
  }

  public static InvalidInputException damaged(String name, Exception cause) {
    return new InvalidInputException(
        Text.printable(name)
            + ": this spreadsheet or zip archive is damaged or cut short. Download or save it"
            + " again.",
        cause);
  }

  String name() {
    return name;
  }

  /** The files' paths, in order. */
  public List<String> paths() {
    return List.copyOf(entries.keySet());
  }

  boolean has(String path) {
    return entries.containsKey(path);
  }

  /** The size that the archive claims for a file. */
  public long size(String path) throws ZipException {
    return entry(path).getSize();
  }

  /** Whether this is an office document, and not an archive of files. */
  public boolean isDocument() {
    return has("[Content_Types].xml")
        || has("xl/workbook.xml")
        || (has("mimetype") && has("content.xml"))
        || has("Index/Document.iwa");
  }

  /** A file's bytes. Their checksum is tested when the last has been read. */
  public InputStream open(String path) throws IOException {
    ZipArchiveEntry entry = entry(path);
    if (entry.getGeneralPurposeBit().usesEncryption()) {
      throw LogErrors.in(
          name, "this archive has a password. Unpack it yourself, and give the files in it.");
    }
    if (!zip.canReadEntryData(entry)) {
      throw LogErrors.in(
          name,
          "this archive is compressed in an unusual way. Unpack it yourself, and give the files in"
              + " it.");
    }
    limit.expect(entry.getSize());
    return limit.counting(
        new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            int count = super.read(into, offset, length);
            if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
              throw new ZipException("The checksum of " + path + " is wrong.");
            }
            return count;
          }
        });
  }

  private ZipArchiveEntry entry(String path) throws ZipException {
    ZipArchiveEntry entry = entries.get(path);
    if (entry == null) {
      throw new ZipException(path + " is missing.");
    }
    return entry;
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
