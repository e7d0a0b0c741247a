@import dev.keyward.dashboard.html.Formats
@import java.time.Instant
@param Instant time
@param String otherwise = "Never"
@if(time == null)<span class="hint">${otherwise}</span>@else<time datetime="${time.toString()}" title="${Formats.moment(time)}">${Formats.relative(time)}</time>@endif
