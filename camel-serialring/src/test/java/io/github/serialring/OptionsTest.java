package io.github.serialring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.support.PropertyBindingSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
    private final Rig rig = new Rig();

    @AfterEach
    void stop() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            baudRate=fast                          | baudRate accepts a positive whole number such as 115200, or auto
            baudRate=auto                          | baudRate accepts auto only with framing=gnss
            baudRate=1&baudRate=2                  | baudRate accepts one value
            dataBits=9                             | dataBits accepts a whole number from 5 to 8
            dataBits=many                          | dataBits accepts a whole number
            stopBits=3                             | stopBits accepts 1, 1.5, 2
            parity=maybe                           | parity accepts none, odd, even, mark, space
            flowControl=on                         | flowControl accepts none, rts-cts, dtr-dsr, xon-xoff
            dtr=perhaps                            | dtr accepts true or false
            strip=perhaps                          | strip accepts true or false
            rs485DelayAfter=1                      | rs485DelayAfter is accepted only with rs485=true
            rs485=true&flowControl=rts-cts         | flowControl accepts none, dtr-dsr or xon-xoff with rs485
            reconnectDelay=0                       | reconnectDelay accepts a time from 1 ms
            reconnectDelay=2s&reconnectMaxDelay=1s | reconnectMaxDelay accepts a time from 2000 ms
            idleTimeout=1                          | idleTimeout accepts a time from 2 ms
            idleTimeout=soon                       | idleTimeout accepts a time such as 500
            settleDelay=-5                         | settleDelay accepts a time
            overflow=spill                         | overflow accepts wait, drop-newest, drop-oldest
            blockCount=0                           | blockCount accepts 1 to
            blockCount=2000000000                  | blockCount accepts 1 to
            blockSize=0                            | blockSize accepts a whole number from 1
            maxMessageSize=300000                  | maxMessageSize accepts 1 to 256000 bytes
            invalid=keep                           | invalid accepts drop, emit
            encoding=klingon                       | encoding accepts the name of a character set
            framing=nmea                           | framing accepts marker, line, delimiter
            markers=                               | markers accepts one or more bytes
            markers=\\q                            | markers accepts text with the escapes
            onConnect=hex:0                        | onConnect accepts text with the escapes
            delimiter=x                            | delimiter is accepted only with framing=delimiter
            framing=gnss&checksum=xor8             | checksum is accepted only with framing=delimiter, fixed
            framing=delimiter                      | delimiter is needed with framing=delimiter
            framing=delimiter&delimiter=x&trailerLength=1&checksum=crc32 | trailerLength accepts a whole number from 4
            framing=delimiter&delimiter=~&start=~  | start accepts other bytes than delimiter
            framing=fixed                          | length accepts a whole number from 1
            framing=fixed&length=4&checksum=crc32  | length accepts a whole number from 5
            framing=fixed&length=4&checksumFrom=1  | checksumFrom is accepted only with a checksum
            framing=length&lengthSize=5            | lengthSize accepts a whole number from 1 to 4
            framing=length&start=ab&lengthOffset=1 | lengthOffset accepts a whole number from 2
            framing=length&byteOrder=middle        | byteOrder accepts big, little
            framing=slip&checksum=md5              | checksum accepts xor8, sum8, crc16-modbus
            framing=slip&checksum=crc:8:107:0:false:0 | checksum accepts crc:WIDTH:POLY:INIT:REFLECTED:XOROUT
            framing=slip&checksum=crc:16:8408:0:true:0 | checksum accepts a CRC's polynomial in its normal form
            framing=slip&checksumHex=true          | checksumHex is accepted only with a checksum
            framing=slip&checksum=xor8&checksumTail=1 | checksumTail is accepted only with framing=fixed, length
            framing=dsmr&checksum=crc32            | checksum accepts only one of 16 bits
            framing=raw&alignOnOpen=true           | alignOnOpen is accepted only with a framing that shows
            device=toaster                         | device accepts pms5003, sds011
            device=victron&start=x                 | start is accepted only with framing=delimiter
            framing=idle&idleTimeout=0             | idleTimeout accepts a time from 2 ms
            framer=#nobody                         | framer accepts #name of a bean
            replayLoop=true                        | replayLoop is accepted only with a replay: port
            maxInFlight=0                          | maxInFlight accepts a whole number from 1
            spoolMaxSize=1GiB                      | spoolMaxSize is accepted only with a spoolDirectory
            spoolDirectory=x&spoolMaxSize=lots     | spoolMaxSize accepts a size
            replyPattern=OK                        | replyPattern is accepted only with sync=true
            sync=true&replyPattern=(               | replyPattern accepts a regular expression
            """)
    void aBadOptionFailsTheStartAndSaysWhatItAccepts(String options, String message) {
        assertThatThrownBy(() -> rig.start("/nowhere/port?" + options)).hasStackTraceContaining("Option " + message);
    }

    @ParameterizedTest
    @CsvSource({
        "usb:12:34, usb:VENDOR:PRODUCT",
        "tcp://host, tcp://HOST:PORT",
        "rfc2217://host:0, rfc2217://HOST:PORT",
        "udp://host:1, is not a device",
        "replay:, needs a file",
        "/nowhere/port?baud=1, Unknown parameters"
    })
    void aBadUriShowsTheRightForm(String port, String message) {
        assertThatThrownBy(() -> rig.context.getEndpoint("serialring:" + port)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "COM10",
                "/dev/serial/by-path/pci-0000:00:14.0-usb-0:1:1.0-port0",
                "usb:0403:6001:A50285BI",
                "/dev/serial/by-id/usb-Maker_C++_#1_100%-if00",
                "tcp://my_host:4001",
                "rfc2217://[::1]:2217"
            })
    void aPortKeepsTheNameItWasGiven(String port) {
        rig.context.start();
        assertThat(endpoint(port + "?baudRate=4800").getPort()).isEqualTo(port);
    }

    @ParameterizedTest
    @CsvSource({"#, #", "#$, #$", "RAW(+%), +%", "hex:2b25, hex:2b25", "RAW(#&), #&"})
    void markersMayBeAnyBytes(String given, String kept) {
        rig.context.start();
        assertThat(endpoint("COM1?markers=" + given).getConfiguration().getMarkers())
                .isEqualTo(kept);
    }

    @Test
    void componentOptionsAreDefaultsThatAnEndpointOverrides() {
        PropertyBindingSupport.build()
                .withCamelContext(rig.context)
                .withIgnoreCase(true)
                .withTarget(rig.context.getComponent("serialring"))
                .withConfigurer(rig.context.getComponent("serialring").getComponentPropertyConfigurer())
                .withProperties(new HashMap<>(
                        Map.of("baudRate", "4800", "idleTimeout", "2s", "framing", "delimiter", "delimiter", ";")))
                .bind();

        SerialRingConfiguration options = endpoint("COM1?framing=Modbus-RTU").getConfiguration();

        assertThat(options.getBaudRate()).isEqualTo("4800");
        assertThat(options.getIdleTimeout()).isEqualTo(Duration.ofSeconds(2));
        assertThat(endpoint("COM2").getConfiguration().getFraming()).isEqualTo("delimiter");
    }

    private SerialRingEndpoint endpoint(String portAndOptions) {
        return rig.context.getEndpoint("serialring:" + portAndOptions, SerialRingEndpoint.class);
    }
}
