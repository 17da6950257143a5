package io.github.serialring.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.serialring.framing.internal.Checksum;
import io.github.serialring.framing.internal.FramingKind;
import io.github.serialring.framing.internal.FramingSettings;
import io.github.serialring.internal.text.OptionValues;
import java.nio.ByteOrder;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Names the framing of a sample, trying those with the strongest evidence first. */
final class Detector {
    private static final double VERIFIED_SHARE = 0.3;
    private static final double UNVERIFIED_SHARE = 0.6;
    private static final int FEWEST_UNVERIFIED = 3;

    private Detector() {}

    static Optional<Guess> detect(byte[] sample) {
        return sample.length == 0 ? Optional.empty() : asItIs(sample).or(() -> withSevenBits(sample));
    }

    private static Optional<Guess> asItIs(byte[] sample) {
        return Stream.concat(protocols(sample), packets(sample))
                .max(Comparator.comparing(Guess::verified).thenComparing(Guess::share))
                .or(() -> victron(sample))
                .or(() -> text(sample));
    }

    private static Stream<Guess> protocols(byte[] sample) {
        return Stream.of(FramingKind.GNSS, FramingKind.DSMR, FramingKind.MODBUS_RTU)
                .flatMap(kind -> {
                    Tally found = new Tally(FramingSettings.of(kind), sample, body -> true);
                    boolean verified =
                            found.verified() > 1 || (found.verified() == 1 && found.share() >= UNVERIFIED_SHARE);
                    int fewest = kind == FramingKind.DSMR ? 1 : FEWEST_UNVERIFIED;
                    boolean fits = verified
                            ? found.share() >= VERIFIED_SHARE
                            : found.messages() >= fewest && found.share() >= UNVERIFIED_SHARE;
                    return fits
                            ? Stream.of(found.toGuess("framing=" + OptionValues.spelling(kind), verified))
                            : Stream.empty();
                });
    }

    /** Any bytes decode as SLIP or COBS, so only a CRC can speak for them. */
    private static Stream<Guess> packets(byte[] sample) {
        Stream.Builder<Guess> guesses = Stream.builder();
        for (FramingKind kind : List.of(FramingKind.SLIP, FramingKind.COBS)) {
            for (Checksum checksum :
                    List.of(Checksum.CRC16_MODBUS, Checksum.CRC16_XMODEM, Checksum.CRC16_CCITT_FALSE, Checksum.CRC32)) {
                for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
                    Tally found = new Tally(
                            FramingSettings.of(kind).checksum(checksum, 0).byteOrder(order), sample, body -> false);
                    if (found.verified() >= FEWEST_UNVERIFIED && found.share() >= UNVERIFIED_SHARE) {
                        guesses.add(found.toGuess(
                                "framing=" + OptionValues.spelling(kind) + "&checksum="
                                        + OptionValues.spelling(checksum) + "&byteOrder="
                                        + (order.equals(ByteOrder.BIG_ENDIAN) ? "big" : "little"),
                                true));
                    }
                }
            }
        }
        return guesses.build();
    }

    /** Victron's VE.Direct blocks, whose bytes sum to zero. The tab is written in hex so that the URI pastes anywhere. */
    private static Optional<Guess> victron(byte[] sample) {
        Tally found = new Tally(
                FramingSettings.of(FramingKind.DELIMITER)
                        .delimiter("Checksum\t".getBytes(US_ASCII), 1)
                        .strip(false),
                sample,
                body -> IntStream.range(0, body.length).map(i -> body[i]).sum() % 256 == 0);
        return found.messages() > 0 && found.share() >= VERIFIED_SHARE
                ? Optional.of(found.toGuess(
                        "framing=delimiter&delimiter=hex:436865636b73756d09&trailerLength=1&strip=false", true))
                : Optional.empty();
    }

    private static Optional<Guess> text(byte[] sample) {
        FramingSettings.Builder stxToEtx =
                FramingSettings.of(FramingKind.DELIMITER).start(new byte[] {2}).delimiter(new byte[] {3}, 0);
        return fit("framing=delimiter&start=hex:02&delimiter=hex:03", stxToEtx, sample, Bodies::isPlainText)
                .or(() -> fit(
                        "framing=marker",
                        FramingSettings.of(FramingKind.MARKER),
                        sample,
                        body -> (body[0] == '$' || body[0] == '#') && Bodies.isPlainText(body)))
                .or(() -> fit("framing=line", FramingSettings.of(FramingKind.LINE), sample, Bodies::isMostlyText));
    }

    private static Optional<Guess> fit(
            String options, FramingSettings.Builder framing, byte[] sample, Predicate<byte[]> plausible) {
        Tally found = new Tally(framing, sample, plausible);
        boolean fits = found.messages() >= FEWEST_UNVERIFIED
                && found.share() >= UNVERIFIED_SHARE
                && Bodies.isMostlyText(sample);
        return fits ? Optional.of(found.toGuess(options, false)) : Optional.empty();
    }

    /** Seven data bits read as eight carry their parity in the top bit. */
    private static Optional<Guess> withSevenBits(byte[] sample) {
        byte[] masked = new byte[sample.length];
        int odd = 0;
        for (int i = 0; i < sample.length; i++) {
            masked[i] = (byte) (sample[i] & 0x7F);
            odd += Integer.bitCount(sample[i] & 0xFF) % 2;
        }
        if (Math.min(odd, sample.length - odd) * 50 > sample.length) {
            return Optional.empty();
        }
        String line = "dataBits=7&parity=" + (odd * 2 > sample.length ? "odd" : "even") + "&";
        return asItIs(masked)
                .map(guess -> new Guess(line + guess.options(), guess.verified(), guess.share(), guess.counts()));
    }
}
