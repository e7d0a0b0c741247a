package dev.keyward.registry.readmodel;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.requests.PageRequest;
import java.util.Base64;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A cursor is base64url of a byte that names its kind of list, and a position in it. */
final class Cursors {
    private Cursors() {}

    static String write(char kind, Consumer<ByteWriter> position) {
        ByteWriter out = new ByteWriter().tag(kind);
        position.accept(out);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(out.toBytes());
    }

    static RefusedException foreign() {
        return Refusal.invalid(
                        "cursor", "is not one that this list gave out. Send the last nextCursor unchanged, or none.")
                .exception();
    }

    /** The cursor's position; null on the first page. */
    static <T> @Nullable T read(PageRequest paging, char kind, Function<ByteReader, T> reader) {
        String cursor = paging.cursor();
        if (cursor == null) {
            return null;
        }
        try {
            ByteReader in = new ByteReader(Base64.getUrlDecoder().decode(cursor));
            if (in.tag() != kind) {
                throw foreign();
            }
            T position = reader.apply(in);
            in.requireEnd();
            return position;
        } catch (IllegalArgumentException | UnreadableRecordException e) {
            throw foreign();
        }
    }
}
