package io.github.serialring;

import static io.github.serialring.internal.text.OptionValues.bytes;
import static io.github.serialring.internal.text.OptionValues.charset;
import static io.github.serialring.internal.text.OptionValues.inRange;
import static io.github.serialring.internal.text.OptionValues.invalid;
import static io.github.serialring.internal.text.OptionValues.millis;
import static io.github.serialring.internal.text.OptionValues.size;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.serialring.internal.delivery.DeliverySettings;
import io.github.serialring.internal.port.WriteSettings;
import io.github.serialring.internal.spool.Spool;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** The checked options that belong to one endpoint and not to its port. */
record EndpointOptions(@Nullable Charset encoding, DeliverySettings delivery, WriteSettings writing) {
    private static final int MOST_MESSAGES = 1_000_000;

    static EndpointOptions resolve(SerialRingConfiguration options, Set<String> given) {
        Charset encoding = charset("encoding", options.getEncoding());
        PortOptions.require(given, options.isSync(), "sync=true", "replyPattern");
        return new EndpointOptions(encoding, delivery(options, given), writing(options, encoding));
    }

    private static DeliverySettings delivery(SerialRingConfiguration options, Set<String> given) {
        String spool = options.getSpoolDirectory();
        PortOptions.require(given, spool != null, "a spoolDirectory", "spoolMaxSize", "spoolSyncInterval");
        if (spool != null && spool.isBlank()) {
            throw invalid("spoolDirectory", spool, "the path of a directory");
        }
        return new DeliverySettings(
                inRange("maxInFlight", options.getMaxInFlight(), 1, MOST_MESSAGES),
                inRange("batchSize", options.getBatchSize(), 1, MOST_MESSAGES),
                millis("batchTimeout", options.getBatchTimeout(), 0),
                spool == null ? null : Path.of(spool),
                size("spoolMaxSize", options.getSpoolMaxSize(), Spool.SMALLEST_SIZE),
                millis("spoolSyncInterval", options.getSpoolSyncInterval(), 0));
    }

    private static WriteSettings writing(SerialRingConfiguration options, @Nullable Charset encoding) {
        return new WriteSettings(
                bytes("suffix", options.getSuffix()),
                millis("writeTimeout", options.getWriteTimeout(), 1),
                options.isSuppressEcho(),
                options.isSync(),
                millis("requestTimeout", options.getRequestTimeout(), 1),
                replyPattern(options.getReplyPattern()),
                // Latin-1 maps each byte to one character, so a pattern can name binary values.
                encoding == null ? ISO_8859_1 : encoding);
    }

    private static @Nullable Pattern replyPattern(@Nullable String expression) {
        try {
            return expression == null ? null : Pattern.compile(expression, Pattern.DOTALL);
        } catch (PatternSyntaxException e) {
            throw invalid("replyPattern", expression, "a regular expression (" + e.getDescription() + ")");
        }
    }
}
