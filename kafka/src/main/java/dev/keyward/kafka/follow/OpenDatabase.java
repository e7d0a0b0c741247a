package dev.keyward.kafka.follow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * One opening of a {@link LocalStore}'s files. It has no write-ahead log: a crash takes it back to the end of an earlier
 * batch. Any thread may use it, also while another closes it.
 */
final class OpenDatabase implements AutoCloseable {
    /** What a flood of writes may fill before it goes to disk. A trickle goes sooner: see {@link #flushIfDue}. */
    private static final long WRITE_BUFFER_BYTES = 32L << 20;

    private static final long TRICKLE_BYTES = 2L << 20;
    private static final long TRICKLE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Path directory;
    private final LRUCache cache;
    private final BloomFilter bloom = new BloomFilter(10);
    private final WriteOptions writeOptions = new WriteOptions().setDisableWAL(true);
    private final ReadOptions caching = new ReadOptions();
    private final ReadOptions notCaching = new ReadOptions().setFillCache(false);
    private final Options options;
    private final RocksDB db;

    /** Using a closed native handle would crash the process. */
    private final ReentrantReadWriteLock open = new ReentrantReadWriteLock();

    private boolean closed;
    private long unflushedBytes;
    private long flushedAtNanos = System.nanoTime();

    private OpenDatabase(Path directory, long cacheBytes) throws RocksDBException {
        this.directory = directory;
        cache = new LRUCache(cacheBytes);
        options = new Options()
                .setCreateIfMissing(true)
                .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
                .setKeepLogFileNum(2)
                .setAllowFAllocate(false)
                .setWriteBufferSize(WRITE_BUFFER_BYTES)
                // Most reads are of keys that the memory table lacks, and searching it costs more than a read from a
                // file.
                .setMemtablePrefixBloomSizeRatio(0.02)
                .setMemtableWholeKeyFiltering(true)
                .setCompressionType(CompressionType.LZ4_COMPRESSION)
                .setTableFormatConfig(
                        new BlockBasedTableConfig().setBlockCache(cache).setFilterPolicy(bloom));
        try {
            db = RocksDB.open(options, directory.toString());
        } catch (RocksDBException e) {
            releaseOptions();
            throw e;
        }
        try {
            db.verifyChecksum();
        } catch (RocksDBException e) {
            close();
            throw e;
        }
    }

    /** Opens the files, which need not exist, and verifies all their checksums. */
    static OpenDatabase open(Path directory, long cacheBytes) {
        LocalStore.loadLibrary();
        try {
            Files.createDirectories(directory);
            return new OpenDatabase(directory, cacheBytes);
        } catch (IOException | RocksDBException e) {
            throw new StoreException(e);
        }
    }

    byte @Nullable [] get(byte[] key) {
        return get(caching, key);
    }

    /** Not through {@code keyMayExist}, which answers a read error with "no". */
    byte @Nullable [] getOnce(byte[] key) {
        return get(notCaching, key);
    }

    private byte @Nullable [] get(ReadOptions how, byte[] key) {
        Lock lock = lockOpen();
        try {
            return db.get(how, key);
        } catch (RocksDBException e) {
            throw new StoreException(e);
        } finally {
            lock.unlock();
        }
    }

    void scan(byte[] prefix, byte[] first, BiPredicate<byte[], byte[]> visitor) {
        iterate(prefix, iterator -> iterator.seek(first), RocksIterator::next, visitor);
    }

    void scanBackwards(byte[] prefix, byte[] last, BiPredicate<byte[], byte[]> visitor) {
        iterate(prefix, iterator -> iterator.seekForPrev(last), RocksIterator::prev, visitor);
    }

    void write(StoreBatch batch) {
        Lock lock = lockOpen();
        try (WriteBatch writes = new WriteBatch()) {
            batch.forEachByKey((key, value) -> add(writes, key, value));
            db.write(writeOptions, writes);
            flushIfDue(writes.getDataSize());
        } catch (RocksDBException e) {
            throw new StoreException(e);
        } finally {
            lock.unlock();
        }
    }

    /** Writes what is in memory to disk, and closes. */
    @Override
    public void close() {
        open.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                db.close();
                releaseOptions();
            }
        } finally {
            open.writeLock().unlock();
        }
    }

    /** Left alone, a quiet node would take hours to fill its buffer: its memory would creep up, and a crash lose it all. */
    private synchronized void flushIfDue(long writtenBytes) throws RocksDBException {
        unflushedBytes += writtenBytes;
        if (unflushedBytes >= TRICKLE_BYTES && System.nanoTime() - flushedAtNanos >= TRICKLE_NANOS) {
            unflushedBytes = 0;
            flushedAtNanos = System.nanoTime();
            // A flush that fails stops every write, and the buffer can take revocations for a long time yet.
            if (directory.toFile().getUsableSpace() < 2 * WRITE_BUFFER_BYTES) {
                return;
            }
            try (FlushOptions inBackground = new FlushOptions()) {
                db.flush(inBackground.setWaitForFlush(false).setAllowWriteStall(true));
            }
        }
    }

    private void iterate(
            byte[] prefix,
            Consumer<RocksIterator> seek,
            Consumer<RocksIterator> step,
            BiPredicate<byte[], byte[]> visitor) {
        Lock lock = lockOpen();
        try (RocksIterator iterator = db.newIterator()) {
            for (seek.accept(iterator); iterator.isValid(); step.accept(iterator)) {
                byte[] key = iterator.key();
                boolean inRange =
                        key.length >= prefix.length && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
                if (!inRange || !visitor.test(key, iterator.value())) {
                    return;
                }
            }
            iterator.status();
        } catch (RocksDBException e) {
            throw new StoreException(e);
        } finally {
            lock.unlock();
        }
    }

    private static void add(WriteBatch writes, byte[] key, byte @Nullable [] value) {
        try {
            if (value == null) {
                writes.delete(key);
            } else {
                writes.put(key, value);
            }
        } catch (RocksDBException e) {
            throw new StoreException(e);
        }
    }

    private Lock lockOpen() {
        Lock lock = open.readLock();
        lock.lock();
        if (closed) {
            lock.unlock();
            throw new StoreException(new IllegalStateException("it is closed"));
        }
        return lock;
    }

    private void releaseOptions() {
        options.close();
        writeOptions.close();
        caching.close();
        notCaching.close();
        bloom.close();
        cache.close();
    }
}
