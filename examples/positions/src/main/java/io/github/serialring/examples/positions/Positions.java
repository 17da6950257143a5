package io.github.serialring.examples.positions;

import io.github.serialring.SerialRingConstants;
import java.time.Duration;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import net.sf.marineapi.nmea.parser.SentenceFactory;
import net.sf.marineapi.nmea.sentence.GGASentence;
import net.sf.marineapi.nmea.util.GpsFixQuality;
import net.sf.marineapi.nmea.util.Position;
import org.apache.camel.LoggingLevel;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/** Prints a line of JSON for each position that a GNSS receiver reports. */
public final class Positions extends RouteBuilder {
    public record Fix(String time, double latitude, double longitude, GpsFixQuality quality) {
        static Fix of(GGASentence report) {
            LocalTime time =
                    LocalTime.MIDNIGHT.plus(Duration.ofMillis(report.getTime().getMilliseconds()));
            Position position = report.getPosition();
            return new Fix(
                    DateTimeFormatter.ISO_LOCAL_TIME.format(time),
                    position.getLatitude(),
                    position.getLongitude(),
                    report.getFixQuality());
        }
    }

    public static void main(String[] arguments) throws Exception {
        if (System.getProperty("port") == null) {
            System.err.println("Usage: java -Dport=/dev/ttyUSB0 [-DbaudRate=9600] -jar positions.jar");
            System.exit(2);
        }
        Main main = new Main();
        main.configure().addRoutesBuilder(new Positions());
        System.exit(main.run(arguments));
    }

    @Override
    public void configure() {
        // A right checksum does not make the fields right.
        onException(RuntimeException.class)
                .handled(true)
                .log(
                        LoggingLevel.WARN,
                        "Message ${header.CamelSerialRingSequence} cannot be decoded: ${exception.message}");

        from("serialring:{{sys:port}}?baudRate={{sys:baudRate:9600}}&framing=gnss&strip=true&encoding=US-ASCII")
                .filter(header(SerialRingConstants.TYPE).regex("..GGA"))
                .setBody(exchange -> SentenceFactory.getInstance()
                        .createParser(exchange.getMessage().getBody(String.class)))
                .filter(exchange ->
                        exchange.getMessage().getBody(GGASentence.class).getFixQuality() != GpsFixQuality.INVALID)
                .setBody(exchange -> Fix.of(exchange.getMessage().getBody(GGASentence.class)))
                .marshal()
                .json()
                .convertBodyTo(String.class)
                .to("stream:out");
    }
}
