package dev.pobga.streams.internal.state;

import dev.pobga.core.InvalidInputException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Gives all of a process's stores one cache, which their write buffers and indexes count against.
 * By default each store of each partition takes up to 100 MB of its own.
 */
public final class BoundedRocksDb implements RocksDBConfigSetter {
  public static final String BYTES = "pobga.rocksdb.bytes";
  private static final long DEFAULT_BYTES = 256L << 20;
  private static final long LEAST_BYTES = 16L << 20;

  /** They last as long as the process, as any store may be using them. */
  private record Shared(Cache cache, WriteBufferManager buffers) {}

  private static final Map<Long, Shared> SHARED = new ConcurrentHashMap<>();

  public static long bytes(@Nullable Object setting) {
    String text = setting == null ? Long.toString(DEFAULT_BYTES) : setting.toString().strip();
    if (!text.matches("\\d{1,15}") || Long.parseLong(text) < LEAST_BYTES) {
      throw new InvalidInputException(
          "%s must be a number of bytes, %d or more.".formatted(BYTES, LEAST_BYTES));
    }
    return Long.parseLong(text);
  }

  @Override
  public void setConfig(String store, Options options, Map<String, Object> config) {
    Shared shared =
        SHARED.computeIfAbsent(
            bytes(config.get(BYTES)),
            bytes -> {
              Cache cache = new LRUCache(bytes, -1, false, 0.1);
              return new Shared(cache, new WriteBufferManager(bytes / 2, cache));
            });
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(shared.cache());
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(shared.buffers());
  }

  @Override
  public void close(String store, Options options) {}
}
