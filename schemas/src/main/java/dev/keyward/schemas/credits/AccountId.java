package dev.keyward.schemas.credits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.KeyId;
import org.jspecify.annotations.Nullable;

/**
 * Whose balance it is: an owner's, or one key's own. Stored, it is {@code 'O' space owner} or {@code 'K' space keyId},
 * where only the space has its length before it.
 *
 * @param name the owner, or the key's id
 */
public record AccountId(String space, boolean isOfKey, String name) {
    private static final int OWNER = 'O';
    private static final int KEY = 'K';

    public static AccountId ofOwner(String space, String owner) {
        return new AccountId(space, false, owner);
    }

    public static AccountId ofKey(String space, KeyId id) {
        return new AccountId(space, true, id.value());
    }

    /** The key's account or, for null, the owner's. */
    public static AccountId of(String space, String owner, @Nullable KeyId key) {
        return key == null ? ofOwner(space, owner) : ofKey(space, key);
    }

    public static AccountId fromBytes(byte[] stored) {
        ByteReader in = new ByteReader(stored);
        int kind = in.tag();
        if (kind != OWNER && kind != KEY) {
            throw new UnreadableRecordException("the account is of a kind that this release does not know");
        }
        return new AccountId(in.text(), kind == KEY, new String(in.rest(), UTF_8));
    }

    public byte[] toBytes() {
        return new ByteWriter()
                .tag(isOfKey ? KEY : OWNER)
                .text(space)
                .raw(name.getBytes(UTF_8))
                .toBytes();
    }
}
