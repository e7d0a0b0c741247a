package dev.keyward.app;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.verifier.replica.KnownKey;
import java.time.Instant;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The boundaries that the poms alone cannot keep, since dependencies are transitive. */
class BoundariesTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.keyward");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dev.keyward.schemas..        | dev.keyward.kafka.. dev.keyward.registry.. dev.keyward.verifier.. dev.keyward.api.. dev.keyward.app.. org.apache.kafka.. org.rocksdb..
            dev.keyward.kafka..          | dev.keyward.registry.. dev.keyward.verifier.. dev.keyward.api.. dev.keyward.app.. org.apache.kafka.streams..
            dev.keyward.registry..       | dev.keyward.verifier.. dev.keyward.api.. dev.keyward.app.. io.undertow..
            dev.keyward.registry.rules.. | org.apache.kafka.. org.rocksdb.. dev.keyward.registry.streams.. dev.keyward.registry.readmodel..
            dev.keyward.verifier..       | dev.keyward.registry.. dev.keyward.api.. dev.keyward.app.. org.apache.kafka.streams.. io.undertow.. dev.keyward.kafka.embedded..
            dev.keyward.webhooks..       | dev.keyward.verifier.. dev.keyward.api.. dev.keyward.app.. io.undertow.. org.rocksdb..
            dev.keyward.dashboard..      | dev.keyward.app.. dev.keyward.api.admin.. dev.keyward.api.selfservice.. dev.keyward.kafka.. org.apache.kafka.. org.rocksdb..
            dev.keyward.api..            | dev.keyward.dashboard.. dev.keyward.app.. dev.keyward.kafka.. org.apache.kafka.. org.rocksdb..
            dev.keyward.proxy..          | dev.keyward.dashboard.. dev.keyward.app.. dev.keyward.registry.. dev.keyward.api.operations..
            dev.keyward.api.check..      | dev.keyward.registry..
            dev.keyward.app..            | io.undertow.. org.rocksdb..
            """)
    void aPackageDoesNotUse(String from, String forbidden) {
        noClasses()
                .that()
                .resideInAPackage(from)
                .should()
                // That class only runs and closes things, and knows nothing of Kafka.
                .dependOnClassesThat(
                        resideInAnyPackage(forbidden.split(" ", -1)).and(not(type(ResourceStack.class))))
                .check(PRODUCT);
    }

    @Test
    void onePackageKnowsKafkasInternals() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.keyward.kafka.embedded")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("kafka..", "org.apache.kafka.metadata..", "org.apache.kafka.server..")
                .check(PRODUCT);
    }

    @Test
    void noRuleReadsTheClock() {
        noClasses()
                .that()
                .resideInAPackage("dev.keyward.registry.rules..")
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(PRODUCT);
    }

    /** Others may ask a key who it is, but nothing that a verdict rests on. */
    @Test
    void onlyTheCheckerDecidesACheck() {
        methods()
                .that()
                .areDeclaredIn(KnownKey.class)
                .and()
                .haveNameNotMatching("id|owner|record|token")
                .should()
                .onlyBeCalled()
                .byClassesThat(nameMatching("dev.keyward.verifier.(Checker|Charges|replica\\..*)"))
                .check(PRODUCT);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(PRODUCT.stream()
                        .map(type -> type.getPackage())
                        .distinct()
                        .filter(found -> !found.getName().contains(".templates.")) // Generated.
                        .filter(found -> !found.isAnnotatedWith(NullMarked.class)))
                .isEmpty();
    }

    @Test
    void theClientCommandsNeedOnlyTheSchemas() {
        noClasses()
                .that()
                .resideInAPackage("dev.keyward.cli..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.keyward..")
                        .and(resideOutsideOfPackages("dev.keyward.cli..", "dev.keyward.schemas..")))
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "kafka..", "org.rocksdb..", "io.undertow..")
                .check(PRODUCT);
    }
}
