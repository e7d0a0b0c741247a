package dev.keyward.schemas.credits;

/** What was spent from an account in the latest epoch that anything was. */
public record Spent(long epoch, long amount) {
    public static final Spent NOTHING = new Spent(0, 0);

    /** Far enough beyond any grant that no top-up covers it, and far enough from the end of a long to add to. */
    private static final long MOST = 1L << 60;

    public long in(long wantedEpoch) {
        return epoch == wantedEpoch ? amount : 0;
    }

    /** A charge to an earlier epoch changes nothing. */
    public Spent plus(long chargedEpoch, long charged) {
        return chargedEpoch < epoch ? this : new Spent(chargedEpoch, sum(in(chargedEpoch), charged));
    }

    /** Adds without overflow. */
    public static long sum(long one, long other) {
        return Math.min(MOST, Math.min(MOST, one) + Math.min(MOST, other));
    }
}
