package dev.keyward.schemas.codec;

/**
 * A node at level n reads every format up to its version n. An installation at level n holds no record of a later
 * version, so any node of that level can join it.
 */
public final class FormatLevel {
    /** The level of release 0.1, whose nodes and installations state none. */
    public static final int FIRST = 1;

    /** The level of this build. */
    public static final int NEWEST = 2;

    private FormatLevel() {}
}
