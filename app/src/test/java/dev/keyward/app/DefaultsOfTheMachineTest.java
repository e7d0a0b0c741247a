package dev.keyward.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Error Prone forbids the calls that use a default unseen. This forbids asking for one, and covers the templates. */
class DefaultsOfTheMachineTest {
    private static final Set<String> FORBIDDEN = Set.of(
            "java.lang.String.toLowerCase()",
            "java.lang.String.toUpperCase()",
            "java.lang.String.getBytes()",
            "java.nio.charset.Charset.defaultCharset()",
            "java.time.Clock.systemDefaultZone()",
            "java.time.ZoneId.systemDefault()",
            "java.util.Locale.getDefault()",
            "java.util.TimeZone.getDefault()");

    @Test
    void noCodeAsksForTheLanguageTimeZoneOrCharset() {
        noClasses()
                .that()
                // It puts the locale back after starting Kafka.
                .doNotHaveSimpleName("EmbeddedBroker")
                .should()
                .accessTargetWhere(DescribedPredicate.<JavaAccess<?>>describe(
                        "is a default of the machine",
                        access -> FORBIDDEN.contains(access.getTarget().getFullName())))
                .check(new ClassFileImporter()
                        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                        .withImportOption(location -> !location.contains("-tests.jar"))
                        .importPackages("dev.keyward"));
    }
}
