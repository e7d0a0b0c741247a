package dev.keyward.registry.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.requests.OwnerFilter;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.spaces.Space;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Questions about owners. */
public final class OwnerQueries {
    /** An owner, and how many of its keys are not revoked. */
    public record Holding(Owner owner, long liveKeys) {}

    private static final int MAX_SEARCHED = 10_000;

    private final LocalStore store;
    private final Ledger ledger;

    OwnerQueries(LocalStore store, Ledger ledger) {
        this.store = store;
        this.ledger = ledger;
    }

    /** Owners need no creating, so every name is one. */
    public Holding named(ChainId chain) {
        return new Holding(ledger.owner(chain), ledger.head(chain).liveKeys());
    }

    /** Whether any owner that has a history has a name that starts so. */
    public boolean anyStartsWith(String space, String start) {
        return hasAny(IndexLayout.owners(space).raw(start.getBytes(UTF_8)).toBytes());
    }

    /** Whether any owner has this as a plan of its own. */
    public boolean anyIsOn(String space, String plan) {
        return hasAny(IndexLayout.members(space, plan).toBytes());
    }

    private boolean hasAny(byte[] prefix) {
        boolean[] found = {false};
        store.scan(prefix, prefix, (key, nothing) -> {
            found[0] = true;
            return false;
        });
        return found[0];
    }

    /** Those that have any history, by name. A filtered page may be short, or empty, and still have a next. */
    public Page<Holding> list(Space file, OwnerFilter filter, PageRequest paging) {
        String space = file.id();
        String plan = filter.plan();
        // Any owner may be on the default plan.
        byte[] prefix = (plan == null || plan.equals(file.owners().defaultPlan()))
                ? IndexLayout.owners(space).toBytes()
                : IndexLayout.members(space, plan).toBytes();
        byte[] start = requireNonNullElse(Cursors.read(paging, 'o', ByteReader::rest), IndexLayout.NOTHING);
        String text = SearchText.of(requireNonNullElse(filter.text(), ""));
        List<byte[]> names = new ArrayList<>();
        store.scan(prefix, new ByteWriter().raw(prefix).raw(start).toBytes(), (key, nothing) -> {
            names.add(IndexLayout.after(prefix, key));
            return names.size() <= (filter.equals(OwnerFilter.ALL) ? paging.limit() : MAX_SEARCHED);
        });
        List<Holding> found = new ArrayList<>();
        PageMemoryLimit room = new PageMemoryLimit();
        int searched = 0;
        for (byte[] bytes : names) {
            if (found.size() == paging.limit() || room.isFull() || searched++ == MAX_SEARCHED) {
                return new Page<>(found, Cursors.write('o', out -> out.raw(bytes)));
            }
            String name = new String(bytes, UTF_8);
            if (SearchText.of(name).contains(text)) {
                Holding holding = named(new ChainId(space, name));
                room.take(Json.bytes(holding.owner().settings()));
                if (plan == null
                        || plan.equals(file.planOf(holding.owner().settings().plan()))) {
                    found.add(holding);
                }
            }
        }
        return new Page<>(found, null);
    }

    /** Up to {@code most} of the space's accounts of credits, its keys' and then its owners', that follow {@code last}. */
    public List<AccountId> accounts(String space, @Nullable AccountId last, int most) {
        List<AccountId> found = new ArrayList<>();
        for (boolean ofKeys : last == null || last.isOfKey() ? List.of(true, false) : List.of(false)) {
            byte[] prefix =
                    Ledger.keyOfAccount(new AccountId(space, ofKeys, "")).toBytes();
            byte[] first = last != null && last.isOfKey() == ofKeys
                    ? Ledger.keyOfAccount(last).tag(0).toBytes()
                    : prefix;
            store.scan(
                    prefix,
                    first,
                    (key, account) -> found.size() < most
                            && found.add(
                                    new AccountId(space, ofKeys, new String(IndexLayout.after(prefix, key), UTF_8))));
        }
        return found;
    }
}
