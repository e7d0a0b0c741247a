package dev.keyward.schemas.spaces;

import static dev.keyward.schemas.Inputs.refusedAt;
import static dev.keyward.schemas.Inputs.space;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.input.InputValue;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScopeRulesTest {
    private static final ScopeRules OPEN = new ScopeRules(space("wildcards: true"));
    private static final ScopeRules LISTED = new ScopeRules(space("""
            wildcards: true, scopes: [
              {name: 'docs:read'}, {name: 'docs:write'}, {name: 'docs2:read'}, {name: purge, adminOnly: true},
              {name: lead, grants: [editor, purge]}, {name: editor, grants: ['docs:*', lead]}]"""));

    @ParameterizedTest
    @CsvSource({
        "docs:*, docs:read, true", "docs:*, docs:read:own, true", "*, docs, true", "docs:*, docs2:read, false",
                "docs:*, docs, false",
        "docs:write, docs:read, false", "docs, docs:read, false", "docs:read, docs:read:own, false",
                "docs:read, DOCS:READ, false", "docs:read, docs:*, false"
    })
    void aScopeGrantsNothingButItselfUnlessItIsAWildcard(String held, String needed, boolean allowed) {
        assertThat(OPEN.resolve(List.of(held), List.of(), false).allows(needed)).isEqualTo(allowed);
    }

    @Test
    void aWildcardTakesInAScopeThatIsAddedLater() {
        ScopeRules later =
                new ScopeRules(space("wildcards: true, scopes: [{name: 'docs:read'}, {name: 'docs:export'}]"));
        assertThat(LISTED.resolve(List.of("docs:*"), List.of(), false).names())
                .containsExactly("docs:read", "docs:write");
        assertThat(later.resolve(List.of("docs:*"), List.of(), false).allows("docs:export"))
                .isTrue();
    }

    @Test
    void aWildcardStopsWorkingWhenTheSpaceSwitchesThemOff() {
        assertThat(new ScopeRules(space(""))
                        .resolve(List.of("*", "a"), List.of(), false)
                        .names())
                .containsExactly("a");
    }

    @Test
    void grantsChainEvenInARing() {
        assertThat(LISTED.resolve(List.of("lead"), List.of(), false).names())
                .containsExactly("docs:read", "docs:write", "purge", "lead", "editor");
    }

    @Test
    void denialsBeatGrantsAndWildcards() {
        assertThat(LISTED.resolve(List.of("lead"), List.of("docs:*"), false).names())
                .containsExactly("purge", "lead", "editor");
        assertThat(LISTED.resolve(List.of("lead"), List.of("editor"), false).names())
                .containsExactly("purge", "lead");
        EffectiveScopes open = OPEN.resolve(List.of("*"), List.of("docs:write"), false);
        assertThat(Stream.of("docs:read", "docs:write", "docs:*").filter(open::allows))
                .containsExactly("docs:read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"purge", "editor", "*"})
    void selfServiceNeverReachesAnAdminOnlyScope(String held) {
        assertThat(LISTED.adminOnlyWithin(List.of(held))).contains("purge");
        assertThat(LISTED.resolve(List.of(held), List.of(), true).allows("purge"))
                .isFalse();
        assertThat(LISTED.adminOnlyWithin(List.of("docs:*"))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a b", "a,b", "a:", ":a", "a::b", "docs*", "*:read", "a:*:b", "a\n"})
    void aMalformedScopeIsRefused(String scope) {
        refusedAt("scopes[0]", () -> OPEN.readHeld(new InputValue("scopes", Json.tree(List.of(scope)))));
    }

    @Test
    void adminKeysHoldOnlyAdminScopes() {
        ScopeRules admin = new ScopeRules(Space.builtIn().get(1));
        List<String> good = List.of("*", "read:*", "write:radio");
        assertThat(admin.readHeld(new InputValue("scopes", Json.tree(good)))).isEqualTo(good);
        refusedAt("scopes[0]", () -> admin.readHeld(new InputValue("scopes", Json.tree(List.of("wirte:radio")))));
    }
}
