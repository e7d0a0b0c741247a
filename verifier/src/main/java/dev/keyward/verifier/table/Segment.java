package dev.keyward.verifier.table;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * One part of an {@link OffHeapTable}. Every use holds its monitor, so no reader sees half a write. {@link #find} and
 * {@link #add} make it stand on an entry, which the other methods then read and change.
 *
 * <p>Entries lie one after another in pages of 64 KiB, and are chained from {@link Buckets}:
 *
 * <pre>
 * 0        4        8         12          14            16
 * | next   | hash   | variant | u keyLength | valueLength | key, padded to 8 | value, padded to 8 |
 *
 * next      the page and offset of the next in its chain; NONE at the end; REMOVED in a gap
 * variant   a number that tells apart entries of one key, such as the length of a window
 * u         one bit: it was found since the bit was last cleared
 * </pre>
 *
 * An entry never leaves its page. Room comes from closing a page's gaps, else from a new page, else by eviction:
 * CLOCK, or by worth. Each of these handles a page or a few, and a new entry splits at most two buckets, so growth stalls no check.
 */
public final class Segment {
    public static final int MAX_WORTH = 127;

    static final int PAGE_BYTES = 1 << 16;
    static final int NONE = 0;

    private static final int REMOVED = -1;
    private static final int NEXT = 0;
    private static final int HASH = 4;
    private static final int VARIANT = 8;
    private static final int KEY_LENGTH = 12;
    private static final int VALUE_LENGTH = 14;
    private static final int KEY = 16;
    private static final int USED = 0x8000;
    private static final int OFFSET_BITS = 13;
    private static final int MAX_PAGES = (1 << (31 - OFFSET_BITS)) - 1;
    private static final int PAGES_SPARED_AT_MOST = 4;
    private static final int PAGES_COMPARED = 16;

    private final int number;
    private final Buckets buckets = new Buckets();
    private int maxPages;
    private ByteBuffer[] pages = new ByteBuffer[1];
    private int[] ends = new int[1];
    private int[] liveBytes = new int[1];
    private int pageCount;
    private long totalLiveBytes;
    private int size;
    private int filling;
    private int hand;
    private int entry;
    private int valueAt;

    Segment(int number, long maxBytes) {
        this.number = number;
        // The rest is for the buckets.
        this.maxPages = (int) Math.max(1, Math.min(MAX_PAGES, maxBytes / 16 * 15 / PAGE_BYTES));
    }

    /** Its place in the table. Whoever needs two segments takes the lower one's monitor first. */
    public int number() {
        return number;
    }

    public boolean find(TableKey key, int variant) {
        if (size == 0) {
            return false;
        }
        int hash = key.hash(variant);
        for (int at = buckets.first(buckets.of(hash)); at != NONE; at = header(at, NEXT)) {
            if (header(at, HASH) == hash && header(at, VARIANT) == variant && hasKey(at, key)) {
                standOn(at);
                page(at).putChar(offset(at) + KEY_LENGTH, (char) (key.length() | USED));
                return true;
            }
        }
        return false;
    }

    /**
     * Adds an entry that is not there, with a value of zeros. Returns false if it is larger than a page, or if there is
     * no room and it may not {@code evict}.
     */
    public boolean add(TableKey key, int variant, int valueLength, boolean evict) {
        int bytes = KEY + padded(key.length()) + padded(valueLength);
        if (key.length() >= USED || bytes > PAGE_BYTES || !makeRoom(bytes, evict)) {
            return false;
        }
        while (3L * buckets.count() <= 4L * size) {
            split(buckets.grow());
        }
        int at = address(filling, ends[filling]);
        ByteBuffer page = page(at).putInt(offset(at) + HASH, key.hash(variant))
                .putInt(offset(at) + VARIANT, variant)
                .putChar(offset(at) + KEY_LENGTH, (char) key.length())
                .putChar(offset(at) + VALUE_LENGTH, (char) valueLength);
        for (int i = 0; i < bytes - KEY; i += Long.BYTES) {
            page.putLong(offset(at) + KEY + i, i < key.length() ? key.word(i) : 0);
        }
        link(at);
        ends[filling] += bytes;
        liveBytes[filling] += bytes;
        totalLiveBytes += bytes;
        size++;
        standOn(at);
        return true;
    }

    /**
     * As {@link #add}, for a full segment. Of the next few pages it takes the one in which room costs least, and there evicts
     * the entries of least {@code worth}, which goes from 0 to {@link #MAX_WORTH}.
     */
    public boolean addOverLeastWorth(TableKey key, int variant, int valueLength, ToIntFunction<Segment> worth) {
        int bytes = KEY + padded(key.length()) + padded(valueLength);
        if (key.length() >= USED || bytes > PAGE_BYTES) {
            return false;
        }
        int mostLive = PAGE_BYTES - Math.max(bytes, PAGE_BYTES / 4);
        int cheapest = 0;
        int price = Integer.MAX_VALUE;
        for (int i = 0; i < Math.min(pageCount, PAGES_COMPARED) && price > 1; i++) {
            hand = (hand + 1) % pageCount;
            int asked = priceOfRoom(hand, mostLive, worth);
            if (asked < price) {
                cheapest = hand;
                price = asked;
            }
        }
        evictBelow(cheapest, price, 0, worth);
        evictBelow(cheapest, price + 1, mostLive, worth);
        closeGaps(cheapest);
        hand = cheapest;
        return add(key, variant, valueLength, false);
    }

    public void remove() {
        int bytes = bytesOf(entry);
        repoint(entry, header(entry, NEXT));
        setNext(entry, REMOVED);
        liveBytes[pageNumber(entry)] -= bytes;
        totalLiveBytes -= bytes;
        size--;
    }

    /** Removes every entry, and keeps the memory. */
    public void clear() {
        buckets.clear();
        Arrays.fill(ends, 0);
        Arrays.fill(liveBytes, 0);
        totalLiveBytes = 0;
        size = 0;
    }

    public byte[] key() {
        byte[] key = new byte[keyLength(entry)];
        page(entry).get(offset(entry) + KEY, key);
        return key;
    }

    public int variant() {
        return header(entry, VARIANT);
    }

    public int valueLength() {
        return page(entry).getChar(offset(entry) + VALUE_LENGTH);
    }

    public byte[] value() {
        byte[] value = new byte[valueLength()];
        page(entry).get(valueAt, value);
        return value;
    }

    /** Writes from the start of the value, which must be at least as long. */
    public void setValue(byte[] value) {
        page(entry).put(valueAt, value);
    }

    /** The nth eight bytes of the value, lowest first. */
    public long get(int field) {
        return page(entry).getLong(valueAt + field * Long.BYTES);
    }

    public void set(int field, long value) {
        page(entry).putLong(valueAt + field * Long.BYTES, value);
    }

    /** Whether the entry was found since this was last asked, here or by an eviction. */
    public boolean takeUsed() {
        int length = page(entry).getChar(offset(entry) + KEY_LENGTH);
        page(entry).putChar(offset(entry) + KEY_LENGTH, (char) (length & ~USED));
        return length >= USED;
    }

    int size() {
        return size;
    }

    double fullness() {
        return (double) totalLiveBytes / maxPages / PAGE_BYTES;
    }

    int pageCount() {
        return pageCount;
    }

    /** Stands on each entry of a page in turn, and returns how many there were. */
    int visit(int page, Consumer<Segment> visitor) {
        int visited = 0;
        for (int offset = 0; offset < ends[page]; offset += bytesOf(address(page, offset))) {
            if (header(address(page, offset), NEXT) != REMOVED) {
                standOn(address(page, offset));
                visitor.accept(this);
                visited++;
            }
        }
        return visited;
    }

    private boolean makeRoom(int bytes, boolean evict) {
        if ((pageCount > 0 && ends[filling] + bytes <= PAGE_BYTES) || reuseGaps(bytes) || addPage()) {
            return true;
        }
        if (evict) {
            evictFor(bytes);
        }
        return evict;
    }

    private void evictFor(int bytes) {
        int spared = 0;
        do {
            boolean spareUsed = spared++ < PAGES_SPARED_AT_MOST;
            hand = (hand + 1) % pageCount;
            var unused = visit(hand, each -> {
                if (!(takeUsed() && spareUsed)) {
                    remove();
                }
            });
        } while (liveBytes[hand] + bytes > PAGE_BYTES);
        closeGaps(hand);
    }

    /** The highest worth that must go for a page to hold no more than {@code mostLive} bytes. */
    private int priceOfRoom(int page, int mostLive, ToIntFunction<Segment> worth) {
        int[] bytesByWorth = new int[MAX_WORTH + 1];
        var unused = visit(page, each -> bytesByWorth[worth.applyAsInt(each)] += bytesOf(entry));
        int price = 0;
        for (int live = liveBytes[page] - bytesByWorth[0]; live > mostLive; live -= bytesByWorth[price]) {
            price++;
        }
        return price;
    }

    /** Oldest first, and only while the page holds more than {@code mostLive} bytes. */
    private void evictBelow(int page, int spared, int mostLive, ToIntFunction<Segment> worth) {
        var unused = visit(page, each -> {
            if (liveBytes[page] > mostLive && worth.applyAsInt(each) < spared) {
                remove();
            }
        });
    }

    /** Only once an eighth is gaps, so that the copying is paid for by the room that it makes. */
    private boolean reuseGaps(int bytes) {
        int mostLive = PAGE_BYTES - Math.max(bytes, PAGE_BYTES / 8);
        for (int i = 0; i < pageCount && totalLiveBytes <= (long) pageCount * mostLive; i++) {
            hand = (hand + 1) % pageCount;
            if (liveBytes[hand] <= mostLive) {
                closeGaps(hand);
                return true;
            }
        }
        return false;
    }

    private boolean addPage() {
        if (pageCount == maxPages) {
            return false;
        }
        if (pageCount == pages.length) {
            pages = Arrays.copyOf(pages, 2 * pageCount);
            ends = Arrays.copyOf(ends, 2 * pageCount);
            liveBytes = Arrays.copyOf(liveBytes, 2 * pageCount);
        }
        ByteBuffer page = pageCount == 0 ? TableMemory.allocate(PAGE_BYTES) : TableMemory.tryAllocate(PAGE_BYTES);
        if (page == null) {
            maxPages = pageCount;
            return false;
        }
        pages[pageCount] = page;
        filling = pageCount++;
        return true;
    }

    /** Slides a page's entries to its start, and has new ones go there. */
    private void closeGaps(int page) {
        int end = 0;
        for (int offset = 0, bytes; offset < ends[page]; offset += bytes) {
            int at = address(page, offset);
            bytes = bytesOf(at);
            if (header(at, NEXT) != REMOVED) {
                if (end < offset) {
                    repoint(at, address(page, end));
                    pages[page].put(end, pages[page], offset, bytes);
                }
                end += bytes;
            }
        }
        ends[page] = end;
        filling = page;
    }

    private void split(int bucket) {
        int at = buckets.first(bucket);
        buckets.setFirst(bucket, NONE);
        while (at != NONE) {
            int next = header(at, NEXT);
            link(at);
            at = next;
        }
    }

    private void link(int at) {
        int bucket = buckets.of(header(at, HASH));
        setNext(at, buckets.first(bucket));
        buckets.setFirst(bucket, at);
    }

    /** Has whatever points to one entry point to another. */
    private void repoint(int from, int to) {
        int bucket = buckets.of(header(from, HASH));
        int before = buckets.first(bucket);
        if (before == from) {
            buckets.setFirst(bucket, to);
            return;
        }
        while (header(before, NEXT) != from) {
            before = header(before, NEXT);
        }
        setNext(before, to);
    }

    private boolean hasKey(int at, TableKey key) {
        boolean same = keyLength(at) == key.length();
        for (int i = 0; same && i < key.length(); i += Long.BYTES) {
            same = page(at).getLong(offset(at) + KEY + i) == key.word(i);
        }
        return same;
    }

    private void standOn(int at) {
        entry = at;
        valueAt = offset(at) + KEY + padded(keyLength(at));
    }

    private int header(int at, int field) {
        return page(at).getInt(offset(at) + field);
    }

    private void setNext(int at, int next) {
        page(at).putInt(offset(at) + NEXT, next);
    }

    private int keyLength(int at) {
        return page(at).getChar(offset(at) + KEY_LENGTH) & ~USED;
    }

    private int bytesOf(int at) {
        return KEY + padded(keyLength(at)) + padded(page(at).getChar(offset(at) + VALUE_LENGTH));
    }

    private ByteBuffer page(int at) {
        return pages[pageNumber(at)];
    }

    private static int address(int page, int offset) {
        return ((page + 1) << OFFSET_BITS) | (offset >>> 3);
    }

    private static int pageNumber(int at) {
        return (at >>> OFFSET_BITS) - 1;
    }

    private static int offset(int at) {
        return (at & ((1 << OFFSET_BITS) - 1)) << 3;
    }

    private static int padded(int length) {
        return (length + 7) & ~7;
    }
}
