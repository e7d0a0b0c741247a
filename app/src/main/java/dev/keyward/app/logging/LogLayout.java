package dev.keyward.app.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.http.RequestIds;
import dev.keyward.schemas.codec.Json;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One line for each event, stack trace included, so that no text of a caller's can pass for a line of its own. */
public final class LogLayout extends LayoutBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

    @Override
    public String doLayout(ILoggingEvent event) {
        String time = TIME.format(event.getInstant());
        String requestId = event.getMDCPropertyMap().get(RequestIds.IN_LOG);
        String stack = event.getThrowableProxy() == null
                ? null
                : ThrowableProxyUtil.asString(event.getThrowableProxy()).strip();
        String line = getContext().getObject(LogFormat.class.getName()) == LogFormat.JSON
                ? json(event, time, requestId, stack)
                : text(event, time, requestId, stack);
        return BREAKS.matcher(line).replaceAll(" ") + "\n";
    }

    private static String text(ILoggingEvent event, String time, @Nullable String requestId, @Nullable String stack) {
        String logger = event.getLoggerName();
        return "%s %-5s %s%s: %s%s"
                .formatted(
                        time,
                        event.getLevel(),
                        logger.substring(logger.lastIndexOf('.') + 1),
                        requestId == null ? "" : " [" + requestId + "]",
                        event.getFormattedMessage(),
                        stack == null ? "" : " | " + stack);
    }

    private static String json(ILoggingEvent event, String time, @Nullable String requestId, @Nullable String stack) {
        ObjectNode json = Json.object()
                .put("time", time)
                .put("level", event.getLevel().toString())
                .put("logger", event.getLoggerName())
                .put("message", event.getFormattedMessage());
        if (requestId != null) {
            json.put(RequestIds.IN_LOG, requestId);
        }
        if (stack != null) {
            json.put("stack", stack);
        }
        return json.toString();
    }
}
