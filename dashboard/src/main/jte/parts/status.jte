@import dev.keyward.dashboard.html.Formats
@param String status
<span class="badge ${status}">${Formats.label(status)}</span>
