package dev.pobga.logs.internal.table;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.formats.UnpackLimit;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.TextDecoder;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A log's bytes, unzipped, which can be read many times. A pipe is first copied to a temporary
 * file. The length is fixed on opening, so every pass over a growing file sees the same rows.
 */
public final class LogBytes implements AutoCloseable {
  /** How an Avro container file starts. */
  public static final String AVRO = "Obj\1";

  private static final String GZIP = "\037\213";
  private static final Pattern ZIP = Pattern.compile("PK(\3\4|\5\6|\7\10)");

  /** A page's header follows, or in a file with no rows the footer, and neither is text. */
  private static final Pattern PARQUET =
      Pattern.compile("PAR1[\\x15\\x19\\x26]|PARE.{0,3}\\x00", Pattern.DOTALL);

  private static final int MAGIC_BYTES = 8;
  private static final int BUFFER_BYTES = 1 << 16;

  private final String name;

  /** The open file, or null if each reading opens it anew. */
  private final @Nullable FileChannel channel;

  /** What tells a file that is opened anew from another that has taken its name. */
  private final @Nullable Object fileKey;

  private final long start;
  private final long end;
  private boolean storedRows;
  private boolean holdsOutlooks;
  private @Nullable RowSource rows;

  /** The size on disk of the file, or of the outermost archive that it came from. */
  private long packedBytes;

  /** What closing does in place of closing the channel, where several files share that. */
  private @Nullable Runnable release;

  /** The file's rows under each sheet and decimal mark that it has been read with. */
  private final Map<String, RowSource> decodings = new HashMap<>();

  private LogBytes(String name, FileChannel channel, long size) {
    this(name, channel, null, 0, size);
  }

  private LogBytes(
      String name, @Nullable FileChannel channel, @Nullable Object fileKey, long start, long end) {
    this.name = name;
    this.channel = channel;
    this.fileKey = fileKey;
    this.start = start;
    this.end = end;
    packedBytes = end - start;
  }

  /** Writes what a temporary file is to hold. */
  public interface Content {
    void writeTo(FileChannel file) throws IOException;
  }

  public static LogBytes of(Path file) {
    return of(file, UnaryOperator.identity());
  }

  /** Opens a file. If it is a pipe, it is read through the filter. */
  public static LogBytes of(Path file, UnaryOperator<InputStream> filter) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw LogErrors.in(name, "this is a directory. Name a CSV file in it.");
    }
    try {
      if (Files.isRegularFile(file)) {
        long size = Files.size(file);
        return new LogBytes(name, FileChannel.open(file), size);
      }
      try (InputStream in = filter.apply(Files.newInputStream(file))) {
        return of(in, name);
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** A regular file that is open only while it is read, since a process may hold only so many. */
  static LogBytes reopened(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return new LogBytes(file.toString(), null, attributes.fileKey(), 0, attributes.size());
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  /** A range of a temporary file, under another name. Closing either closes both. */
  public LogBytes range(String rangeName, long from, long to) {
    return new LogBytes(rangeName, requireNonNull(channel), null, from, to);
  }

  /** The same for a range that {@link StoredRows} wrote. */
  LogBytes storedRows(String rangeName, long from, long to) {
    LogBytes range = range(rangeName, from, to);
    range.storedRows = true;
    return range;
  }

  /** The rows of a file that is not text, once it has been {@link #decoded}. */
  @Nullable RowSource rows() {
    return rows;
  }

  /** A file that was in this archive, and has been unpacked to a range of a temporary file. */
  LogBytes member(String path, FileChannel unpacked, long from, long to, Runnable onClose) {
    LogBytes member = new LogBytes(name + "/" + path, unpacked, null, from, to);
    member.packedBytes = packedBytes;
    member.release = onClose;
    return member;
  }

  /** The file as a table reads it: itself if it is text. Closing the file closes the result. */
  LogBytes decoded(LogOptions options, List<String> warnings) {
    boolean parquet = !storedRows && rows == null && has(PARQUET);
    if (!parquet && (storedRows || rows != null || !isZip())) {
      return this;
    }
    char mark = options.decimal() == null ? '.' : options.decimal().charAt(0);
    RowSource source =
        decodings.computeIfAbsent(
            mark + Objects.requireNonNullElse(options.sheet(), ""),
            key ->
                parquet ? new ParquetRows(this, mark) : new SheetRows(this, options.sheet(), mark));
    source.warnings().stream().filter(each -> !warnings.contains(each)).forEach(warnings::add);
    LogBytes decoded = new LogBytes(name, channel, fileKey, start, end);
    decoded.rows = source;
    decoded.storedRows = parquet;
    return decoded;
  }

  /** Whether this is a zip archive or a workbook. */
  boolean isZip() {
    return has(ZIP);
  }

  private boolean has(Pattern magic) {
    try (InputStream in = stream()) {
      return has(in.readNBytes(MAGIC_BYTES), magic);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  private static boolean has(byte[] bytes, Pattern magic) {
    int length = Math.min(bytes.length, MAGIC_BYTES);
    return magic.matcher(new String(bytes, 0, length, StandardCharsets.ISO_8859_1)).lookingAt();
  }

  long packedBytes() {
    return packedBytes;
  }

  /** Whether it was given as outlooks, to which the spec's {@code log.sheet} does not apply. */
  boolean holdsOutlooks() {
    return holdsOutlooks;
  }

  void markAsOutlooks() {
    holdsOutlooks = true;
  }

  /** The bytes, for reading in any order. Gzip allows none but its own, so it is unpacked first. */
  SeekableByteChannel seekable() throws IOException {
    Bytes bytes = new Bytes(channel != null ? channel : reopen());
    if (!startsWith(bytes.readNBytes(2), GZIP)) {
      return new RangeChannel(bytes.file, start, end, bytes);
    }
    bytes.close();
    try (InputStream in = stream()) {
      LogBytes copy = temporary(name, file -> TempFile.append(file, in));
      return new RangeChannel(requireNonNull(copy.channel), 0, copy.end, copy::close);
    }
  }

  boolean isStoredRows() {
    return storedRows;
  }

  /** Copies a stream, which is read to its end and left open. Messages call it by the name. */
  public static LogBytes of(InputStream in, String name) {
    return temporary(name, file -> copy(in, name, file));
  }

  public static LogBytes temporary(String name, Content content) {
    FileChannel file = TempFile.create();
    try {
      content.writeTo(file);
      return new LogBytes(name, file, file.size());
    } catch (IOException | RuntimeException e) {
      TempFile.close(file);
      throw e instanceof IOException io ? unreadable(name, io) : (RuntimeException) e;
    }
  }

  private static void copy(InputStream in, String name, FileChannel file) throws IOException {
    byte[] bytes = in.readNBytes(BUFFER_BYTES);
    boolean text =
        !startsWith(bytes, GZIP)
            && !startsWith(bytes, AVRO)
            && !has(bytes, ZIP)
            && !has(bytes, PARQUET);
    if (text) {
      Encoding.refuseBinary(name, bytes);
    }
    long lineBytes = 0;
    for (; bytes.length > 0; bytes = in.readNBytes(BUFFER_BYTES)) {
      // An endless line would otherwise fill the disk. A character has at most four bytes.
      lineBytes = !text || hasLineEnd(bytes) ? 0 : lineBytes + bytes.length;
      if (lineBytes > 4L * Dialect.MAX_ROW_CHARS) {
        throw LogErrors.in(name, Dialect.TOO_LONG);
      }
      TempFile.append(file, ByteBuffer.wrap(bytes));
    }
  }

  public String name() {
    return name;
  }

  /** A new stream from the first byte. */
  public InputStream stream() throws IOException {
    Bytes bytes = new Bytes(channel != null ? channel : reopen());
    try {
      boolean zipped = startsWith(bytes.readNBytes(2), GZIP);
      bytes.position = start;
      return zipped
          ? new UnpackLimit(name, packedBytes).counting(new GZIPInputStream(bytes, BUFFER_BYTES))
          : bytes;
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  private FileChannel reopen() throws IOException {
    BasicFileAttributes now = Files.readAttributes(Path.of(name), BasicFileAttributes.class);
    if (now.size() < end || !Objects.equals(now.fileKey(), fileKey)) {
      throw LogErrors.in(name, "it changed while it was being read. Run the command again.");
    }
    return FileChannel.open(Path.of(name));
  }

  /** How many bytes there are, before any are unzipped. */
  long size() {
    return end - start;
  }

  /** The first bytes, which show the format and the character set. */
  public byte[] head() throws IOException {
    try (InputStream in = stream()) {
      return in.readNBytes(TextDecoder.HEAD_BYTES);
    }
  }

  /** A new reader from after any byte-order marks. It fails on bytes that are not valid text. */
  public BufferedReader text(Charset charset) throws IOException {
    BufferedReader text = new BufferedReader(new InputStreamReader(stream(), charset.newDecoder()));
    do {
      text.mark(1);
    } while (text.read() == 0xfeff);
    text.reset();
    return text;
  }

  /** Whether the bytes start with these, each of which is given as one character. */
  public static boolean startsWith(byte[] bytes, String start) {
    return new String(bytes, 0, Math.min(bytes.length, start.length()), StandardCharsets.ISO_8859_1)
        .equals(start);
  }

  static InvalidInputException unreadable(String name, IOException e) {
    String message;
    if (e instanceof NoSuchFileException) {
      message = "there is no such file. Check the path.";
    } else if (e instanceof AccessDeniedException) {
      message = "you may not read this file. Check its permissions.";
    } else if (e instanceof ZipException || e instanceof EOFException) {
      message = "the gzip data is damaged or cut short. Copy or compress the log again.";
    } else {
      message = "cannot read it (" + Text.printable(String.valueOf(e.getMessage())) + ").";
    }
    return new InvalidInputException(Text.printable(name) + ": " + message, e);
  }

  @Override
  public void close() {
    decodings.values().forEach(RowSource::close);
    decodings.clear();
    if (release != null) {
      release.run();
      release = () -> {};
    } else if (channel != null) {
      TempFile.close(channel);
    }
  }

  private static boolean hasLineEnd(byte[] bytes) {
    for (byte b : bytes) {
      if (b == '\n' || b == '\r') {
        return true;
      }
    }
    return false;
  }

  private final class Bytes extends InputStream {
    private final FileChannel file;
    private long position = start;

    Bytes(FileChannel file) {
      this.file = file;
    }

    @Override
    public void close() throws IOException {
      if (channel == null) {
        file.close();
      }
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (length == 0) {
        return 0;
      }
      if (position >= end) {
        return -1;
      }
      int count = file.read(ByteBuffer.wrap(into, offset, Math.min(length, available())), position);
      position += Math.max(count, 0);
      return count;
    }

    /** Gzip looks for a further member only where this is positive. */
    @Override
    public int available() {
      return (int) Math.min(end - position, Integer.MAX_VALUE);
    }
  }
}
