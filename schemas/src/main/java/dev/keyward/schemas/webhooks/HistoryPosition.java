package dev.keyward.schemas.webhooks;

import java.util.List;

/** An offset in each partition of the events topic with this id. In another, such as a restore fills, it means nothing. */
public record HistoryPosition(String topicId, List<Long> offsets) {}
