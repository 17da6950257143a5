package io.github.serialring;

import io.github.serialring.internal.delivery.Delivery;
import io.github.serialring.internal.delivery.Destination;
import io.github.serialring.internal.port.Settings;
import java.nio.charset.Charset;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelExchangeException;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Turns a delivery into an exchange and sends it down the consumer's route. */
final class ExchangeSender implements Destination {
    private final SerialRingConsumer consumer;
    private final @Nullable Charset encoding;
    private final boolean batched;
    private final boolean reportsProblems;
    private final boolean reportsFailedExchanges;

    ExchangeSender(SerialRingConsumer consumer, Settings options) {
        this.consumer = consumer;
        SerialRingEndpoint endpoint = consumer.getEndpoint();
        encoding = options.encoding();
        batched = options.delivery().batchSize() > 1;
        reportsProblems = endpoint.isBridgeErrorHandler() || endpoint.getExceptionHandler() != null;
        // A bridge would show the error handler the same failure twice, and a spool reports its own retries.
        reportsFailedExchanges =
                !endpoint.isBridgeErrorHandler() && options.delivery().spoolDirectory() == null;
    }

    @Override
    public void send(Delivery delivery) {
        Completion completion = null;
        try {
            Exchange exchange = consumer.createExchange(false);
            completion = new Completion(exchange, delivery);
            ReceivedMessage.setOn(exchange, delivery.messages(), batched, encoding);
            consumer.getAsyncProcessor().process(exchange, completion);
        } catch (RuntimeException | Error e) {
            if (completion == null || !completion.finished) {
                delivery.finish(e);
            }
            throw e;
        }
    }

    @Override
    public void report(Exception problem) {
        if (reportsProblems) {
            consumer.getExceptionHandler().handleException(problem);
        }
    }

    private final class Completion implements AsyncCallback {
        private final Exchange exchange;
        private final Delivery delivery;
        private boolean finished;

        Completion(Exchange exchange, Delivery delivery) {
            this.exchange = exchange;
            this.delivery = delivery;
        }

        @Override
        public void done(boolean doneSync) {
            finished = true;
            Exception failure = exchange.getException();
            if (failure == null && (exchange.isRollbackOnly() || exchange.isRollbackOnlyLast())) {
                failure = new CamelExchangeException("The route rolled back", exchange);
            }
            try {
                if (failure != null && reportsFailedExchanges) {
                    consumer.getExceptionHandler().handleException("Error processing exchange", exchange, failure);
                }
                consumer.releaseExchange(exchange, false);
            } finally {
                delivery.finish(failure);
            }
        }
    }
}
