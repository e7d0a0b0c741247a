package dev.keyward.registry.rules;

import static dev.keyward.registry.rules.Given.ADA;
import static dev.keyward.registry.rules.Given.createKey;
import static dev.keyward.registry.rules.Given.given;
import static dev.keyward.registry.rules.Given.json;
import static dev.keyward.registry.rules.Given.outcome;
import static dev.keyward.registry.rules.Given.revoke;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.spaces.SpaceFile;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The limit of 100,000 live keys, which holds where a space sets no cap. */
class LargestOwnerTest {
    private static final CreationPolicy NO_CAP =
            CreationPolicy.of(SpaceFile.read("shop", json("{'keyPrefix': 'kw_'}")));

    private final Given owner = given(createKey("first"));

    /** The ledger has the count and not the keys, so these tests also show that no refusal takes time to count them. */
    @BeforeEach
    void leaveRoomForOneKey() {
        ChainHead head = owner.ledger.head(ADA);
        owner.ledger.put(ADA, new ChainHead(head.sequence(), head.hash(), head.time(), 99_999, head.created()));
    }

    @Test
    void aCreatePastTheLimitIsRefusedAndNamesIt() {
        assertThat(outcome(owner.when(createKey("last", NO_CAP)))).isEqualTo("key.created");

        CommandExecution.Outcome refused = owner.when(createKey("one more", NO_CAP));

        assertNamesTheLimit(refused.reply().refusal());
        assertThat(refused.events()).isEmpty();
    }

    @Test
    void anImportStopsAtTheLimitAndNamesIt() {
        List<ImportRow.Outcome> outcomes = importing("last", "one more", "last");

        assertThat(outcomes)
                .containsExactly(ImportRow.Outcome.IMPORTED, ImportRow.Outcome.OWNER_FULL, ImportRow.Outcome.UNCHANGED);
        assertNamesTheLimit(ImportRule.refusal(outcomes.get(1)));
        assertThat(owner.ledger.head(ADA).liveKeys()).isEqualTo(100_000);

        owner.when(revoke("first"));
        assertThat(importing("one more")).containsExactly(ImportRow.Outcome.IMPORTED);
    }

    private List<ImportRow.Outcome> importing(String... ids) {
        List<ImportRow> rows = Stream.of(ids)
                .map(id -> new Change.KeyImported(
                        new KeyId(id), Given.digest(id), null, Given.settings(), owner.now, null))
                .map(key -> new ImportRow(ADA.owner(), key))
                .toList();
        return owner.when(new Action.ImportKeys(rows))
                .reply()
                .resultOrThrow(Result.ImportResult.class)
                .outcomes();
    }

    private static void assertNamesTheLimit(Refusal refusal) {
        assertThat(refusal.code()).isEqualTo(ErrorCode.KEY_LIMIT_REACHED);
        assertThat(refusal.message()).contains("at most 100,000 keys");
    }
}
