package io.github.serialring;

import static io.github.serialring.testkit.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.internal.link.ForwardingLink;
import io.github.serialring.testkit.Wire;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;

/** A device test with a route that writes to the port. */
abstract class WritingTest extends DeviceTest {
    ProducerTemplate template;

    void writeTo(String options) throws Exception {
        RouteBuilder.addRoutes(
                rig.context, routes -> routes.from("direct:write").to("serialring:" + port + "?" + options));
    }

    CompletableFuture<Exchange> send(Object body) {
        if (template == null) {
            template = rig.context.createProducerTemplate();
        }
        return template.asyncSend(
                "direct:write", exchange -> exchange.getMessage().setBody(body));
    }

    /** Sends a request that goes out as it is, and has the device answer it. */
    Exchange ask(String request, String answer) throws Exception {
        CompletableFuture<Exchange> asked = send(Wire.bytes(request));
        assertThat(device.receiveText(request.length())).isEqualTo(request);
        device.send(answer);
        return asked.get();
    }

    /** The reply is read before the timeout begins, so a short one cannot fail the test on a busy machine. */
    Rig answeringBeforeTheTimeoutBegins(int bytes) {
        return rig.decorateLinks(link -> new ForwardingLink(link) {
            private volatile boolean framed;
            private int read;

            @Override
            public int read(byte[] buffer, int waitMillis) throws IOException {
                framed = read >= bytes;
                int count = super.read(buffer, waitMillis);
                read += count;
                return count;
            }

            @Override
            public void write(byte[] written) throws IOException {
                super.write(written);
                eventually().until(() -> framed);
            }
        });
    }

    static String replyIn(Exchange exchange) {
        assertThat(exchange.getException()).isNull();
        return Rig.Got.of(exchange.getMessage()).body();
    }
}
