package dev.pobga.logs.internal.formats;

import dev.pobga.logs.internal.parse.LogErrors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Enumeration;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.poi.openxml4j.util.ZipEntrySource;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Gives POI a workbook's files through the archive's checksums and its limit on unpacking. */
final class WorkbookEntries implements ZipEntrySource {
  /** POI would parse, and may refuse, the authors' names and each sheet's hyperlinks. */
  private static final Pattern NEEDED =
      Pattern.compile("(?i)_rels/\\.rels|.*workbook[^/]*\\.rels|(?!docProps/).*\\.xml");

  /** A spreadsheet's own limit is 65,490 styles, of about 15 elements and attributes each. */
  private static final int MAX_HELD_NODES = 1_500_000;

  private static final int MAX_HELD_BYTES = 32 << 20;
  private static final int MAX_FILES = 20_000;

  private final ZipArchive zip;
  private long heldNodes;
  private long heldBytes;

  WorkbookEntries(ZipArchive zip) {
    this.zip = zip;
    refuseIf(zip.paths().size() > MAX_FILES);
  }

  /** Reads a file that POI is about to parse into memory whole, unless it is too large for that. */
  InputStream held(InputStream file) throws IOException {
    try (file) {
      byte[] bytes = file.readNBytes(MAX_HELD_BYTES + 1);
      heldBytes += bytes.length;
      refuseIf(heldBytes > MAX_HELD_BYTES);
      XmlPart.parse(
          new ByteArrayInputStream(bytes),
          new DefaultHandler() {
            @Override
            public void startElement(String uri, String name, String prefixed, Attributes all) {
              heldNodes += 1 + all.getLength();
              refuseIf(heldNodes > MAX_HELD_NODES);
            }
          });
      return new ByteArrayInputStream(bytes);
    } catch (SAXException e) {
      throw new IOException(e);
    }
  }

  private void refuseIf(boolean tooLarge) {
    if (tooLarge) {
      throw LogErrors.in(
          zip.name(), "the workbook has too many sheets or styles. Save its table as CSV.");
    }
  }

  @Override
  public Enumeration<ZipArchiveEntry> getEntries() {
    return Collections.enumeration(
        zip.paths().stream().filter(NEEDED.asMatchPredicate()).map(ZipArchiveEntry::new).toList());
  }

  @Override
  public @Nullable ZipArchiveEntry getEntry(String path) {
    return zip.has(path) ? new ZipArchiveEntry(path) : null;
  }

  @Override
  public InputStream getInputStream(ZipArchiveEntry entry) throws IOException {
    String path = entry.getName();
    InputStream in = zip.open(path);
    return path.matches("(?i).*\\.rels|\\[Content_Types]\\.xml") ? held(in) : in;
  }

  /** The archive is closed by whoever opened it. */
  @Override
  public void close() {}

  @Override
  public boolean isClosed() {
    return false;
  }
}
