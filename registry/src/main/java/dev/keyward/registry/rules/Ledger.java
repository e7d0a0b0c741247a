package dev.keyward.registry.rules;

import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.tokens.SigningKeys;
import dev.keyward.schemas.webhooks.Webhook;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that events add up to, over a store of bytes. The registry, the read model and a restore keep the same one.
 * Each record belongs to one chain, and no question costs time in proportion to an owner's keys.
 *
 * <pre>
 * key                           value
 * 'H' space owner               Head; the owner is empty for the chain of the space
 * 'L'                           InstallationLevel, in the partition of its chain
 * 'S' space                     ConfiguredSpace
 * 'W' space                     its webhooks, by id
 * 'O' space owner               Owner
 * 'T' space                     SigningKeys
 * 'K' space keyId               Key
 * 'B' AccountId                 CreditAccount
 * 'C' space owner ordinal       when the owner's nth key was made
 * 'R' space owner               when the owner last rotated keys by self-service
 * 'G' space owner generation    the event that revoked all keys of that generation
 * </pre>
 *
 * Values are JSON with a version. {@link DigestClaims} and {@link IdempotencyStore} take 'D', 'I' and 'X' of the same store,
 * and {@link SpendingNotices} 'N' and 'Q'.
 */
public final class Ledger {
    private static final JsonCodec<ChainHead> HEADS = new JsonCodec<>(ChainHead.class);
    private static final JsonCodec<ConfiguredSpace> SPACES = new JsonCodec<>(ConfiguredSpace.class);
    private static final JsonCodec<SigningKeys> SIGNING_KEYS = new JsonCodec<>(SigningKeys.class);
    private static final JsonCodec<Owner> OWNERS = new JsonCodec<>(Owner.class);
    private static final JsonCodec<Key> KEYS = new JsonCodec<>(Key.class);
    private static final JsonCodec<Webhooks> WEBHOOKS = new JsonCodec<>(Webhooks.class);
    private static final JsonCodec<Moment> MOMENTS = new JsonCodec<>(Moment.class);
    private static final JsonCodec<RecentRotations> ROTATIONS = new JsonCodec<>(RecentRotations.class);

    /** When an event happened, and its place in its chain. */
    record Moment(Instant time, long sequence) {}

    @Since(2)
    record Webhooks(List<Webhook> all) {}

    private final StoreBatch store;

    /** What has been read or written, by key; null if nothing is remembered. */
    private final @Nullable Map<ByteBuffer, Optional<?>> remembered;

    public Ledger(StoreBatch store) {
        this(store, null);
    }

    private Ledger(StoreBatch store, @Nullable Map<ByteBuffer, Optional<?>> remembered) {
        this.store = store;
        this.remembered = remembered;
    }

    /** A ledger that reads each record once. It is for one command or event, during which nothing else writes. */
    public static Ledger remembering(StoreBatch store) {
        return new Ledger(store, new HashMap<>());
    }

    /** A ledger that lives in memory alone. */
    public static Ledger empty() {
        return new Ledger(new StoreBatch(key -> null));
    }

    public ChainHead head(ChainId chain) {
        return Objects.requireNonNullElse(read(keyOf('H', chain), HEADS), ChainHead.EMPTY);
    }

    /** Null until the space's file has had {@code tokens}. */
    public @Nullable SigningKeys signingKeys(String space) {
        return read(keyOfSigningKeys(space), SIGNING_KEYS);
    }

    /** Null at the first level. */
    public @Nullable InstallationLevel level() {
        return read(keyOfLevel(), InstallationLevel.CODEC);
    }

    public @Nullable ConfiguredSpace space(String id) {
        return read(keyOfSpace(id), SPACES);
    }

    /** A space's webhooks, by id. */
    public List<Webhook> webhooks(String space) {
        Webhooks stored = read(keyOfWebhooks(space), WEBHOOKS);
        return stored == null ? List.of() : stored.all();
    }

    public boolean hasHadWebhooks(String space) {
        return read(keyOfWebhooks(space), WEBHOOKS) != null;
    }

    public @Nullable Webhook webhook(String space, String id) {
        return webhooks(space).stream()
                .filter(webhook -> webhook.id().equals(id))
                .findFirst()
                .orElse(null);
    }

    public Owner owner(ChainId chain) {
        Owner owner = read(keyOf('O', chain), OWNERS);
        return owner != null ? owner : Owner.untouched(chain.space(), chain.requireOwner());
    }

    /** A key as it stands, which includes having been revoked with all its owner's keys. */
    public @Nullable Key key(String space, KeyId id) {
        Key key = read(keyOfKey(space, id), KEYS);
        if (key == null || key.isRevoked()) {
            return key;
        }
        Moment sweep = sweep(new ChainId(space, key.owner()), key.generation());
        return sweep == null ? key : key.revoked(sweep.time(), sweep.sequence());
    }

    /** The account of one of the chain's keys or, for null, of its owner. */
    public CreditAccount credits(ChainId chain, @Nullable KeyId key) {
        CreditAccount none = CreditAccount.untouched(chain.space(), chain.requireOwner(), key);
        return Objects.requireNonNullElse(read(keyOfAccount(none.id()), CreditAccount.CODEC), none);
    }

    /** The store's keys of accounts lie from this one to {@link #afterAccounts}. */
    public static byte[] beforeAccounts() {
        return new byte[] {'B'};
    }

    public static byte[] afterAccounts() {
        return new byte[] {'B' + 1};
    }

    /** Whether the owner's keys of this generation were revoked in one step. */
    public boolean isSwept(ChainId chain, long generation) {
        return sweep(chain, generation) != null;
    }

    /** When the owner's nth key was made, counting from 1. */
    Instant creationTime(ChainId chain, long ordinal) {
        return requireNonNull(read(keyOf('C', chain).varint(ordinal), MOMENTS)).time();
    }

    RecentRotations rotations(ChainId chain) {
        return Objects.requireNonNullElse(read(keyOf('R', chain), ROTATIONS), RecentRotations.NONE);
    }

    void put(ChainId chain, RecentRotations rotations) {
        write(keyOf('R', chain), ROTATIONS, rotations);
    }

    void put(String space, SigningKeys keys) {
        write(keyOfSigningKeys(space), SIGNING_KEYS, keys);
    }

    void put(InstallationLevel level) {
        write(keyOfLevel(), InstallationLevel.CODEC, level);
    }

    void put(ChainId chain, ChainHead head) {
        write(keyOf('H', chain), HEADS, head);
    }

    void put(ConfiguredSpace space) {
        write(keyOfSpace(space.space().id()), SPACES, space);
    }

    void put(Webhook webhook) {
        replace(webhook, Stream.of(webhook));
    }

    void remove(Webhook webhook) {
        replace(webhook, Stream.empty());
    }

    void put(Owner owner) {
        write(keyOf('O', new ChainId(owner.space(), owner.name())), OWNERS, owner);
    }

    void put(Key key) {
        write(keyOfKey(key.space(), key.id()), KEYS, key);
    }

    void put(CreditAccount account) {
        write(keyOfAccount(account.id()), CreditAccount.CODEC, account);
    }

    void putCreation(Event event, long ordinal) {
        put(keyOf('C', event.chain()).varint(ordinal), event);
    }

    void putSweep(Event event, long generation) {
        put(keyOf('G', event.chain()).varint(generation), event);
    }

    static ByteWriter keyOf(char kind, ChainId chain) {
        return new ByteWriter().tag(kind).text(chain.space()).text(Objects.requireNonNullElse(chain.owner(), ""));
    }

    public static ByteWriter keyOfAccount(AccountId id) {
        return new ByteWriter().raw(beforeAccounts()).raw(id.toBytes());
    }

    private static ByteWriter keyOfLevel() {
        return new ByteWriter().tag('L');
    }

    private void replace(Webhook old, Stream<Webhook> with) {
        Stream<Webhook> others =
                webhooks(old.space()).stream().filter(other -> !other.id().equals(old.id()));
        List<Webhook> all = Stream.concat(others, with)
                .sorted(Comparator.comparing(Webhook::id))
                .toList();
        write(keyOfWebhooks(old.space()), WEBHOOKS, new Webhooks(all));
    }

    private static ByteWriter keyOfWebhooks(String space) {
        return new ByteWriter().tag('W').text(space);
    }

    private static ByteWriter keyOfSpace(String id) {
        return new ByteWriter().tag('S').text(id);
    }

    private static ByteWriter keyOfSigningKeys(String space) {
        return new ByteWriter().tag('T').text(space);
    }

    private static ByteWriter keyOfKey(String space, KeyId id) {
        return new ByteWriter().tag('K').text(space).text(id.value());
    }

    private @Nullable Moment sweep(ChainId chain, long generation) {
        return read(keyOf('G', chain).varint(generation), MOMENTS);
    }

    private void put(ByteWriter key, Event event) {
        write(key, MOMENTS, new Moment(event.time(), event.sequence()));
    }

    <T> void write(ByteWriter key, JsonCodec<T> codec, T value) {
        byte[] bytes = key.toBytes();
        store.put(bytes, codec.encode(value));
        if (remembered != null) {
            remembered.put(ByteBuffer.wrap(bytes), Optional.of(value));
        }
    }

    @SuppressWarnings("unchecked") // A key's first byte fixes its codec.
    <T> @Nullable T read(ByteWriter key, JsonCodec<T> codec) {
        byte[] bytes = key.toBytes();
        Supplier<Optional<T>> stored =
                () -> Optional.ofNullable(store.get(bytes)).map(codec::decode);
        Optional<T> value = remembered == null
                ? stored.get()
                : (Optional<T>) remembered.computeIfAbsent(ByteBuffer.wrap(bytes), unread -> stored.get());
        return value.orElse(null);
    }
}
