package dev.varve.integration;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.varve.Database;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String API = "dev.varve";
    private static final Set<String> API_PACKAGES = Set.of(API, "dev.varve.spi", "dev.varve.testkit");
    private static final String TESTKIT = "dev.varve.testkit";
    private static final String COMMAND_LINE = "dev.varve.cli..";
    private static final String DAEMON = "dev.varve.daemon..";

    /** A channel over a stream that the caller gave is not a file. */
    private static final String FILE_ACCESS = "java\\.nio\\.file\\.(Files|spi\\..*)"
            + "|java\\.nio\\.channels\\.(\\w*File\\w*|SeekableByteChannel).*"
            + "|java\\.io\\.(File\\w*|RandomAccessFile)";

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/dev/varve/servers/"))
            .importPackages(API);

    @Test
    void packagesAreFreeOfCycles() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void nothingBelowTheFacadeDependsOnIt() {
        noClasses()
                .that()
                .resideOutsideOfPackages(API, "dev.varve.spi", "dev.varve.bus.derive", COMMAND_LINE, DAEMON, TESTKIT)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(API)
                .check(PRODUCT);
    }

    @Test
    void theEngineReachesFilesOnlyThroughItsDisk() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "dev.varve.disk",
                        "dev.varve.assembly",
                        "dev.varve.formats.input",
                        COMMAND_LINE,
                        DAEMON,
                        TESTKIT)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(FILE_ACCESS)
                .because("a simulated power loss must see every read and write")
                .check(PRODUCT);
    }

    @Test
    void noPublicSignatureExposesAnInternalType() {
        List<JavaClass> api =
                PRODUCT.stream().filter(ArchitectureTest::isPublished).toList();

        assertThat(api).extracting(JavaClass::getName).contains(Database.class.getName());
        assertThat(api)
                .allSatisfy(type -> assertThat(exposedBy(type))
                        .filteredOn(exposed -> exposed.getPackageName().startsWith(API))
                        .allMatch(ArchitectureTest::isPublished, "published, since " + type.getName() + " exposes it"));
    }

    private static boolean isPublished(JavaClass type) {
        return API_PACKAGES.contains(type.getPackageName())
                && type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(ArchitectureTest::isPublished).orElse(true);
    }

    /** Supertypes and the types in visible members, with their type arguments. */
    private static Stream<JavaClass> exposedBy(JavaClass type) {
        Stream<JavaClass> inherited = Stream.of(
                        type.getSuperclass().stream(), type.getInterfaces().stream(), type.getTypeParameters().stream())
                .flatMap(types -> types.flatMap(each -> each.getAllInvolvedRawTypes().stream()));
        Stream<JavaClass> declared = type.getMembers().stream()
                .filter(member -> !Collections.disjoint(
                        member.getModifiers(), Set.of(JavaModifier.PUBLIC, JavaModifier.PROTECTED)))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream());
        return Stream.concat(inherited, declared);
    }
}
