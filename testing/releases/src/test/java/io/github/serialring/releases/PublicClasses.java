package io.github.serialring.releases;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Asks japicmp about the classes outside {@code internal} packages. */
final class PublicClasses {
    private PublicClasses() {}

    /** A report for each class against which a user's code would no longer link or compile. */
    static List<String> breaks(SourceTree release, SourceTree later) throws IOException {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(List.of(release.cliJar().toString()));
        options.setNewClassPath(List.of(later.cliJar().toString()));
        return new JarArchiveComparator(options)
                .compare(archive(release), archive(later)).stream()
                        .filter(type -> !type.getFullyQualifiedName().contains(".internal."))
                        .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
                        .map(PublicClasses::report)
                        .toList();
    }

    private static JApiCmpArchive archive(SourceTree tree) throws IOException {
        return new JApiCmpArchive(tree.componentJar().toFile(), "n.a.");
    }

    private static String report(JApiClass type) {
        Options options = Options.newDefault();
        options.setOutputOnlyModifications(true);
        String report = new StdoutOutputGenerator(options, new ArrayList<>(List.of(type))).generate();
        return "class " + type.getFullyQualifiedName() + report.substring(report.indexOf('\n'));
    }
}
