package io.github.serialring.releases;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleasesTest {
    private static final Map<String, SourceTree> BUILT = new HashMap<>();

    @TempDir
    static Path folder;

    static List<String> releases() throws IOException {
        return entries(Path.of("releases.txt"));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void todaysBuildKeepsAllThatAReleaseOffered(String commit) throws Exception {
        List<String> breaks = breaks(built(commit), SourceTree.TODAY);
        breaks.removeAll(entries(Path.of("corrections.txt")));

        assertThat(breaks)
                .withFailMessage("Users of release %.7s would break:%n%s", commit, String.join("\n", breaks))
                .isEmpty();
    }

    @Test
    void everyKindOfBreakIsFoundAndAdditionsPass() throws Exception {
        String first = releases().get(0);
        SourceTree broken = SourceTree.checkOut(first, folder.resolve("broken"))
                .patched(Path.of("src/test/resources/breaks.patch"))
                .packaged();

        assertThat(breaks(built(first), broken))
                .map(report -> report.lines().findFirst().orElseThrow())
                .containsExactlyElementsOf(entries(Path.of("src/test/resources/breaks-found.txt")));
    }

    private static SourceTree built(String commit) throws Exception {
        if (!BUILT.containsKey(commit)) {
            BUILT.put(
                    commit, SourceTree.checkOut(commit, folder.resolve(commit)).packaged());
        }
        return BUILT.get(commit);
    }

    private static List<String> breaks(SourceTree release, SourceTree later) throws Exception {
        List<String> breaks = new ArrayList<>(PublicClasses.breaks(release, later));
        breaks.addAll(new Promises(release, folder).brokenBy(new Promises(later, folder)));
        return breaks;
    }

    private static List<String> entries(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .toList();
    }
}
