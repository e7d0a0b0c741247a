@import dev.keyward.dashboard.html.Formats
@import java.time.Instant
@param Instant time
<time datetime="${time.toString()}" data-moment>${Formats.moment(time)}</time>