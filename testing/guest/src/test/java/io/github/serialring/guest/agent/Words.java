package io.github.serialring.guest.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A request or an answer on one line. Each word is Latin-1 text, and so may hold any bytes. */
public final class Words {
    private Words() {}

    public static String join(List<String> words) {
        return words.stream()
                .map(word -> Base64.getEncoder().encodeToString(word.getBytes(ISO_8859_1)))
                .collect(Collectors.joining(" ", "", "\n"));
    }

    public static List<String> split(String line) {
        return Stream.of(line.split(" ", -1))
                .map(word -> new String(Base64.getDecoder().decode(word), ISO_8859_1))
                .toList();
    }
}
