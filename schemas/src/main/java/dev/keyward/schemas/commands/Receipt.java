package dev.keyward.schemas.commands;

import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.state.StateRecord;

/**
 * How the sender of a command learns where in {@code state} its write lies, without taking any broker's word for a
 * watermark. It is all in record headers, which release 0.1 skips.
 *
 * <pre>
 * on the command            asks for a receipt
 * on its last state record  is the receipt; the value is the command's id
 * on its reply              says that there is one
 * </pre>
 */
public final class Receipt {
    public static final String HEADER = "receipt";

    private Receipt() {}

    /**
     * Carries the receipt of a command that has no state record. It is of an owner in no space, so every release reads
     * it and no check meets it. Compaction leaves one in each partition.
     */
    public static StateRecord blank(int partition) {
        return new StateRecord.OfOwner(Owner.untouched("", Integer.toString(partition)));
    }
}
