package io.github.serialring.internal.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.serialring.internal.options.Options;
import java.nio.charset.Charset;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** The checked options of one producer. */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
public record WriteSettings(
        byte[] suffix,
        int writeTimeoutMillis,
        boolean suppressEcho,
        boolean sync,
        int requestTimeoutMillis,
        @Nullable Pattern replyPattern,
        Charset replyCharset) {
    public static WriteSettings of(Options options, @Nullable Charset encoding) {
        options.acceptOnlyWith(options.flag("sync"), "sync=true", "replyPattern");
        return new WriteSettings(
                options.bytes("suffix"),
                options.millis("writeTimeout", 1),
                options.flag("suppressEcho"),
                options.flag("sync"),
                options.millis("requestTimeout", 1),
                pattern(options, "replyPattern"),
                // Latin-1 maps each byte to one character, so a pattern can name binary values.
                encoding == null ? ISO_8859_1 : encoding);
    }

    private static @Nullable Pattern pattern(Options options, String name) {
        try {
            return options.isSet(name) ? Pattern.compile(options.text(name), Pattern.DOTALL) : null;
        } catch (PatternSyntaxException e) {
            throw options.invalid(name, "a regular expression (" + e.getDescription() + ")");
        }
    }
}
