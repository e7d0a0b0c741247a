package dev.keyward.schemas.spaces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.input.InputValue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScopesTest {
    @ParameterizedTest
    @ValueSource(strings = {"a", "docs:read", "a.b/c:~!:d", "docs:*", "*", "büro:lesen"})
    void readsNamesAndPatterns(String scope) {
        assertThat(read(scope)).isEqualTo(scope);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ":", ":a", "a:", "a::b", "a b", "a,b", "a*", "*:a", "a\tb", "a\u007fb", "a\u00a0b"})
    void refusesTheRest(String scope) {
        assertThatThrownBy(() -> read(scope))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("scopes[0]");
    }

    private static String read(String scope) {
        return Scopes.readNameOrPattern(new InputValue("scopes[0]", TextNode.valueOf(scope)));
    }
}
