package dev.keyward.bench;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Rules for the packages of every module. They are here because only this module, the last, sees them all. */
class PackagesTest {
    private static final int MAX_CLASSES = 20;

    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location ->
                    Stream.of("-tests.jar", "/templates/", "/jmh_generated/").noneMatch(location::contains))
            .importPackages("dev.keyward");

    @Test
    void noPackageIsInACycle() {
        slices().matching("dev.keyward.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void noPackageIsAHeap() {
        Map<String, Long> classes = SOURCE.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));

        assertThat(classes)
                .containsKeys("dev.keyward.schemas.keys", "dev.keyward.bench")
                .allSatisfy((name, count) ->
                        assertThat(count).as("classes in " + name).isLessThanOrEqualTo(MAX_CLASSES));
    }
}
