package io.github.serialring.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Parsers whose errors name the option and what it accepts. */
public final class OptionValues {
    private static final String BYTES = "text with the escapes \\r \\n \\t \\\\ \\xNN, or hex digits as in hex:0d0a";
    private static final Pattern ESCAPE = Pattern.compile("\\\\(x\\p{XDigit}{2}|[rnt\\\\])?");
    private static final Pattern SIZE = Pattern.compile("(\\d+) ?(?:([kmgt])i?)?b?", Pattern.CASE_INSENSITIVE);
    private static final Duration LONGEST = Duration.ofDays(24);

    private OptionValues() {}

    public static IllegalArgumentException invalid(String option, @Nullable Object value, String accepted) {
        return new IllegalArgumentException("Option " + option + " accepts " + accepted + ", not '" + value + "'");
    }

    /** How a constant is spelt in a URI: {@code DROP_OLDEST} is {@code drop-oldest}. */
    public static String spelling(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static <E extends Enum<E>> E choice(String option, String value, Class<E> type) {
        return choice(option, value, type.getEnumConstants(), OptionValues::spelling);
    }

    /** Ignores letter case, hyphens and underscores, as Camel does for its own enums. */
    public static <T> T choice(String option, String value, T[] choices, Function<T, String> spelling) {
        for (T choice : choices) {
            if (bare(spelling.apply(choice)).equals(bare(value))) {
                return choice;
            }
        }
        throw invalid(option, value, Arrays.stream(choices).map(spelling).collect(Collectors.joining(", ")));
    }

    public static String bare(String name) {
        return name.strip().replace("-", "").replace("_", "").toLowerCase(Locale.ROOT);
    }

    public static int inRange(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw invalid(option, value, "a whole number from " + least + " to " + most);
        }
        return value;
    }

    public static int millis(String option, Duration value, int least) {
        if (value.compareTo(Duration.ofMillis(least)) < 0 || value.compareTo(LONGEST) > 0) {
            throw invalid(option, value.toMillis() + "ms", "a time from " + least + " ms to 24 days");
        }
        return (int) value.toMillis();
    }

    public static long size(String option, String value, long least) {
        Matcher size = SIZE.matcher(value.strip());
        if (size.matches()) {
            String unit = size.group(2);
            int shift = unit == null ? 0 : 10 * (1 + "kmgt".indexOf(unit.toLowerCase(Locale.ROOT)));
            BigInteger bytes = new BigInteger(size.group(1)).shiftLeft(shift);
            if (bytes.bitLength() < Long.SIZE - 1 && bytes.longValue() >= least) {
                return bytes.longValue();
            }
        }
        throw invalid(option, value, "a size of at least " + least + " bytes, such as 65536, 64MiB or 1GiB");
    }

    public static @Nullable Charset charset(String option, @Nullable String value) {
        try {
            return value == null ? null : Charset.forName(value);
        } catch (IllegalArgumentException e) {
            throw invalid(option, value, "the name of a character set, such as UTF-8 or ISO-8859-1");
        }
    }

    /** An unset option gives no bytes. Characters outside ASCII stand for their UTF-8 bytes. */
    public static byte[] bytes(String option, @Nullable String value) {
        if (value == null) {
            return new byte[0];
        }
        if (value.regionMatches(true, 0, "hex:", 0, 4)) {
            try {
                return HexFormat.of().parseHex(value.substring(4).replace(" ", ""));
            } catch (IllegalArgumentException e) {
                throw invalid(option, value, BYTES);
            }
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Matcher escape = ESCAPE.matcher(value);
        int from = 0;
        while (escape.find()) {
            String code = escape.group(1);
            if (code == null) {
                throw invalid(option, value, BYTES);
            }
            bytes.writeBytes(value.substring(from, escape.start()).getBytes(UTF_8));
            bytes.write(
                    code.length() > 1
                            ? Integer.parseInt(code.substring(1), 16)
                            : "\r\n\t\\".charAt("rnt\\".indexOf(code)));
            from = escape.end();
        }
        bytes.writeBytes(value.substring(from).getBytes(UTF_8));
        return bytes.toByteArray();
    }
}
