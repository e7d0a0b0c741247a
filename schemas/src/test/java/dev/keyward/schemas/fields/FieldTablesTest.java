package dev.keyward.schemas.fields;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.OwnerSettings;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A field that is in a table but not in a record would be validated, and then dropped. */
class FieldTablesTest {
    @Test
    void aKeysFieldsAreStoredAndAnswered() {
        List<String> table = Field.names(KeyField.stored());
        assertThat(InputObject.namesOf(KeySettings.class)).containsExactlyInAnyOrderElementsOf(table);
        assertThat(InputObject.namesOf(KeyAnswer.class)).containsAll(table);
    }

    @Test
    void anOwnersFieldsAreStoredAndAnswered() {
        List<String> table = Field.names(OwnerField.all());
        assertThat(InputObject.namesOf(OwnerSettings.class))
                .filteredOn(name -> !name.equals(OwnerSettings.OWN_SWITCH))
                .containsExactlyInAnyOrderElementsOf(table);
        assertThat(InputObject.namesOf(OwnerAnswer.class)).containsAll(table);
    }

    @Test
    void anEndUserCannotSetWhatTheOperatorGoesBy() {
        assertThat(KeyField.ofUsersNewKey()).doesNotContain(KeyField.META, KeyField.LIMITS, KeyField.ENABLED);
    }
}
