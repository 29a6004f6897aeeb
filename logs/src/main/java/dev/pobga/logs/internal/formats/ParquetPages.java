package dev.pobga.logs.internal.formats;

import dev.pobga.logs.internal.parse.LogErrors;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lz4.Lz4HadoopStreams;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.compress.utils.IOUtils;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Fetches and unpacks a column's pages one at a time, for Parquet's own decoders.
 *
 * <p>Parquet's ParquetFileReader would do this, but it holds a whole row group. In a 512 MB heap,
 * version 1.18.2 ran out of memory on ten million rows of eight numbers in one group of 600 MB,
 * which this class reads. With Hadoop's client API, it would also take Parquet's jars from 5 MB to
 * 29 MB.
 */
final class ParquetPages implements PageReader {
  private static final int MAX_PAGE_BYTES = 128 << 20;
  private static final int HEADER_BUFFER_BYTES = 256;

  /** What a decoded dictionary takes for each of its values. */
  private static final int BYTES_PER_ENTRY = 40;

  /** Counts the bytes that all the columns of a row group hold at once. */
  static final class Memory {
    private final String name;
    private final UnpackLimit limit;
    private long held;

    Memory(String name, UnpackLimit limit) {
      this.name = name;
      this.limit = limit;
    }

    private void change(long bytes) {
      held += bytes;
      if (held > Runtime.getRuntime().maxMemory() / 2) {
        throw LogErrors.in(
            name,
            "one page of each of its columns would fill more than half of the heap. Export fewer"
                + " columns, or give a larger heap, as with JAVA_OPTS=-Xmx4g.");
      }
    }
  }

  private final String name;
  private final SeekableByteChannel file;
  private final ColumnMetaData column;
  private final Memory memory;
  private long position;
  private int pageBytes;

  ParquetPages(String name, SeekableByteChannel file, ColumnMetaData column, Memory memory) {
    this.name = name;
    this.file = file;
    this.column = column;
    this.memory = memory;
    long dictionary = column.getDictionary_page_offset();
    long data = column.getData_page_offset();
    position = dictionary > 0 && dictionary < data ? dictionary : data;
  }

  @Override
  public long getTotalValueCount() {
    return column.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      long start = position;
      PageHeader header = header();
      if (!header.isSetDictionary_page_header()) {
        position = start;
        return null;
      }
      int size = header.getUncompressed_page_size();
      int values = header.getDictionary_page_header().getNum_values();
      require(values >= 0 && values <= size);
      memory.change(size + (long) BYTES_PER_ENTRY * values);
      return new DictionaryPage(
          unpacked(body(header), size),
          values,
          encoding(header.getDictionary_page_header().getEncoding()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      while (true) {
        PageHeader header = header();
        int size = header.getUncompressed_page_size();
        memory.change((long) size - pageBytes);
        pageBytes = size;
        byte[] body = body(header);
        DataPageHeader first = header.getData_page_header();
        DataPageHeaderV2 second = header.getData_page_header_v2();
        if (first != null && first.getNum_values() > 0) {
          return new DataPageV1(
              unpacked(body, size),
              first.getNum_values(),
              size,
              null,
              encoding(first.getRepetition_level_encoding()),
              encoding(first.getDefinition_level_encoding()),
              encoding(first.getEncoding()));
        }
        if (second != null && second.getNum_values() > 0) {
          return secondVersion(second, body, size);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** In a page of the second version, the levels come first and are never compressed. */
  private DataPage secondVersion(DataPageHeaderV2 page, byte[] body, int size) throws IOException {
    int repetitions = page.getRepetition_levels_byte_length();
    int definitions = page.getDefinition_levels_byte_length();
    byte[] values = Arrays.copyOfRange(body, repetitions + definitions, body.length);
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(Arrays.copyOf(body, repetitions)),
        BytesInput.from(Arrays.copyOfRange(body, repetitions, repetitions + definitions)),
        encoding(page.getEncoding()),
        page.isIs_compressed() && values.length > 0
            ? unpacked(values, size - repetitions - definitions)
            : BytesInput.from(values),
        null);
  }

  private PageHeader header() throws IOException {
    InputStream in =
        new BufferedInputStream(
            Channels.newInputStream(file.position(position)), HEADER_BUFFER_BYTES) {
          // The header's length is known only once it has been read, and the buffer reads ahead.
          @Override
          public void close() throws IOException {
            position = file.position() - (count - pos);
          }
        };
    PageHeader header;
    try (in) {
      header = Util.readPageHeader(in);
    }
    int packed = header.getCompressed_page_size();
    require(packed >= 0 && packed <= file.size() - position);
    require(header.getUncompressed_page_size() >= 0);
    if (Math.max(packed, header.getUncompressed_page_size()) > MAX_PAGE_BYTES) {
      throw LogErrors.in(
          name,
          "one of its pages unpacks to more than %d MiB, which is the limit. Write it with smaller row groups."
              .formatted(MAX_PAGE_BYTES >> 20));
    }
    return header;
  }

  private byte[] body(PageHeader header) throws IOException {
    memory.limit.add(header.getUncompressed_page_size());
    byte[] body = new byte[header.getCompressed_page_size()];
    IOUtils.readFully(file.position(position), ByteBuffer.wrap(body));
    position += body.length;
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(body);
      require((int) checksum.getValue() == header.getCrc());
    }
    return body;
  }

  private BytesInput unpacked(byte[] packed, int size) throws IOException {
    InputStream in = new ByteArrayInputStream(packed);
    return BytesInput.from(
        switch (column.getCodec()) {
          case UNCOMPRESSED -> packed;
          case SNAPPY -> block(new SnappyDecompressor(), packed, size);
          case LZ4_RAW -> block(new Lz4Decompressor(), packed, size);
          case LZ4 -> stream(new Lz4HadoopStreams(size).createInputStream(in), size);
          case GZIP -> stream(new GZIPInputStream(in), size);
          case ZSTD -> stream(new ZstdCompressorInputStream(in), size);
          default ->
              throw LogErrors.in(
                  name,
                  "it is compressed with %s. Write it with snappy, zstd, gzip or lz4."
                      .formatted(column.getCodec()));
        });
  }

  private static byte[] block(Decompressor codec, byte[] packed, int size) throws IOException {
    byte[] bytes = new byte[size];
    require(codec.decompress(packed, 0, packed.length, bytes, 0, size) == size);
    return bytes;
  }

  private static byte[] stream(InputStream in, int size) throws IOException {
    try (in) {
      byte[] bytes = new byte[size];
      require(in.readNBytes(bytes, 0, size) == size && in.read() < 0);
      return bytes;
    }
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }

  private static void require(boolean holds) throws IOException {
    if (!holds) {
      throw new IOException("A page does not agree with its header.");
    }
  }
}
