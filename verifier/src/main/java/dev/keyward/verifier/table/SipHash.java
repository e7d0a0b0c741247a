package dev.keyward.verifier.table;

/** SipHash-2-4 under the key whose bytes are 0 to 15. A library's would copy its input, for each check. */
final class SipHash {
    private static final long K0 = 0x0706050403020100L;
    private static final long K1 = 0x0F0E0D0C0B0A0908L;

    private SipHash() {}

    /** The words are little-endian, and the one that holds byte {@code length} has zeros from there. */
    static long of(long[] words, int length) {
        long v0 = K0 ^ 0x736F6D6570736575L;
        long v1 = K1 ^ 0x646F72616E646F6DL;
        long v2 = K0 ^ 0x6C7967656E657261L;
        long v3 = K1 ^ 0x7465646279746573L;
        int last = length >>> 3;
        // The step after the last word finishes.
        for (int step = 0; step <= last + 1; step++) {
            long word = step < last ? words[step] : step == last ? words[step] | ((long) length << 56) : 0;
            v3 ^= word;
            v2 ^= step > last ? 0xFF : 0;
            for (int round = step > last ? 4 : 2; round > 0; round--) {
                v0 += v1;
                v2 += v3;
                v1 = Long.rotateLeft(v1, 13) ^ v0;
                v3 = Long.rotateLeft(v3, 16) ^ v2;
                v0 = Long.rotateLeft(v0, 32) + v3;
                v2 += v1;
                v1 = Long.rotateLeft(v1, 17) ^ v2;
                v3 = Long.rotateLeft(v3, 21) ^ v0;
                v2 = Long.rotateLeft(v2, 32);
            }
            v0 ^= word;
        }
        return v0 ^ v1 ^ v2 ^ v3;
    }
}
