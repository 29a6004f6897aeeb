package dev.pobga.logs.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.utils.IOUtils;
import org.apache.poi.hssf.usermodel.HSSFRichTextString;
import org.apache.poi.ss.usermodel.RichTextString;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * The texts that a workbook's cells refer to by number. POI's own tables hold them all in memory,
 * and this one keeps all but the first on disk.
 */
public final class SharedStrings implements org.apache.poi.xssf.model.SharedStrings {
  private static final int MAX_HELD_BYTES = 16 << 20;
  private static final int BYTES_PER_STRING = 48;

  private final List<String> held = new ArrayList<>();
  private final FileChannel texts;
  private final FileChannel offsets;
  private final DataOutputStream textsOut;
  private final DataOutputStream offsetsOut;
  private long heldBytes;
  private long storedBytes;
  private long stored;

  /** Takes two empty temporary files, which the caller closes. */
  public SharedStrings(FileChannel texts, FileChannel offsets) throws IOException {
    this.texts = texts;
    this.offsets = offsets;
    textsOut = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(texts)));
    offsetsOut = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(offsets)));
    offsetsOut.writeLong(0);
  }

  /** Adds the strings of a workbook's XML. */
  void read(InputStream in) throws IOException, SAXException {
    XmlPart.parse(
        in,
        new DefaultHandler() {
          private final StringBuilder text = new StringBuilder();
          private boolean inText;

          @Override
          public void startElement(String uri, String name, String prefixed, Attributes all) {
            inText = name.equals("t");
          }

          @Override
          public void characters(char[] chars, int start, int length) {
            text.append(chars, start, inText ? length : 0);
          }

          @Override
          public void endElement(String uri, String name, String prefixed) throws SAXException {
            inText = false;
            if (name.equals("si")) {
              try {
                add(XmlPart.unescaped(text.toString()));
              } catch (IOException e) {
                throw new SAXException(e);
              }
              text.setLength(0);
            }
          }
        });
    flush();
  }

  /** Of POI's two kinds of rich text, this one builds no XML for each cell. */
  @Override
  public RichTextString getItemAt(int index) {
    try {
      return new HSSFRichTextString(get(index));
    } catch (IOException e) {
      throw new IllegalArgumentException(e);
    }
  }

  @Override
  public int getCount() {
    return getUniqueCount();
  }

  @Override
  public int getUniqueCount() {
    return Math.toIntExact(held.size() + stored);
  }

  void add(String text) throws IOException {
    if (heldBytes < MAX_HELD_BYTES) {
      held.add(text);
      heldBytes += BYTES_PER_STRING + 2L * text.length();
      return;
    }
    byte[] bytes = text.getBytes(UTF_8);
    textsOut.write(bytes);
    storedBytes += bytes.length;
    offsetsOut.writeLong(storedBytes);
    stored++;
  }

  /** Ends the adding. */
  void flush() throws IOException {
    textsOut.flush();
    offsetsOut.flush();
  }

  String get(int index) throws IOException {
    if (index < 0 || index >= held.size() + stored) {
      throw new IOException("There is no shared string " + index + ".");
    }
    if (index < held.size()) {
      return held.get(index);
    }
    ByteBuffer ends = read(offsets, (long) Long.BYTES * (index - held.size()), 2 * Long.BYTES);
    long start = ends.getLong(0);
    return new String(read(texts, start, (int) (ends.getLong(Long.BYTES) - start)).array(), UTF_8);
  }

  private static ByteBuffer read(FileChannel file, long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    IOUtils.readFully(file.position(position), bytes);
    return bytes;
  }
}
