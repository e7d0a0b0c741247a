package dev.keyward.schemas.spaces;

import static dev.keyward.schemas.Inputs.refusedAt;
import static dev.keyward.schemas.Inputs.space;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.FormatVersions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlansTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            timeZone                        | timeZone: Berlin
            owners.defaultPlan              | owners: {defaultPlan: free}
            owners.defaultPlan              | owners: {defaultPlan: gold}, plans: {free: {}}
            plans.-                         | plans: {'-': {}}
            plans.a.maxKeys                 | plans: {a: {maxKeys: 0}}
            plans.a.scopes[0]               | scopes: [{name: r}], plans: {a: {scopes: [w]}}
            plans.a.limits[0].scope         | scopes: [{name: r}], plans: {a: {limits: [{limit: 1, per: day, scope: w}]}}
            limits.perKey[0].windowSeconds  | limits: {perKey: [{limit: 1}]}
            limits.perKey[0].per            | limits: {perKey: [{limit: 1, per: year}]}
            limits.perKey[0].per            | limits: {perKey: [{limit: 1, per: day, windowSeconds: 1}]}
            gateway.routes[0].cost          | gateway: {routes: [{path: /a, cost: -1}]}
            """)
    void aMistakeIsRefusedAtItsField(String field, String fields) {
        refusedAt(field, () -> space(fields));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "timeZone: UTC",
                "plans: {a: {}}",
                "limits: {perOwner: [{limit: 1, per: day}]}",
                "limits: {anonymous: [{limit: 1, windowSeconds: 1, sliding: true}]}",
                "limits: {perKey: [{limit: 1, windowSeconds: 1, scope: a}]}",
                "gateway: {routes: [{path: /a, cost: 2}]}"
            })
    void whatAnOlderVerifierWouldIgnoreNeedsTheSecondVersion(String fields) {
        assertThat(FormatVersions.of(space(fields))).isEqualTo(2);
        assertThat(FormatVersions.of(
                        space("plans: {}, limits: {perKey: [{limit: 1, windowSeconds: 1, sliding: false}]}")))
                .isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "docs:* pay, , docs:read mail, docs:read, ",
        "docs:read pay, , docs:*, docs:read, ",
        "*, docs:a:secret pay, docs:* pay, docs:*, docs:a:secret",
        "docs:*, , *, docs:*, "
    })
    void aPlanNarrowsWildcardsAndKeepsDenials(
            String held, String denied, String ofPlan, String inEffect, String excepted) {
        ScopeRules rules = new ScopeRules(space("wildcards: true"));

        EffectiveScopes both =
                rules.resolve(words(held), words(denied), false).within(rules.resolveOfPlan(words(ofPlan)));

        assertThat(both.names()).isEqualTo(words(inEffect));
        assertThat(both.exceptions()).isEqualTo(words(excepted));
        assertThat(both.allows("docs:read")).isTrue();
        assertThat(both.allows("pay")).isFalse();
    }

    @Test
    void plansWithoutADefaultAndQuotasForEachKeyAreWarnedOf() {
        assertThat(SpaceWarnings.of(space("plans: {a: {limits: [{limit: 9, per: day}, {limit: 5, per: month}]}},"
                        + " limits: {perKey: [{limit: 1, per: week}]}")))
                .map(warning -> warning.split("'", -1)[1])
                .containsExactly("limits.perKey", "owners.defaultPlan", "plans.a.limits[0]");
    }

    private static List<String> words(String text) {
        return text == null ? List.of() : List.of(text.split(" ", -1));
    }
}
