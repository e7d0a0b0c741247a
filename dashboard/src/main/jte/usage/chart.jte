@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.usage.UsageChart
@param UsageChart chart
<section class="card" id="usage">
  <header>
    <h2>Checks</h2>
    <nav class="segments" aria-label="Period">@template.parts.links(links = chart.ranges())</nav>
  </header>
  @if(chart.series().isEmpty())
    @template.parts.empty(title = "No checks in the last " + chart.range().label(), body = @`Checks appear here within a minute. Make one, or choose a longer period.`)
  @else
    <p class="figure">${Formats.number(chart.total())} <span class="hint">in the last ${chart.range().label()}</span></p>
    <div class="chart" data-chart="${chart.json()}" role="img" aria-label="Checks over time, by outcome. The totals follow."></div>
    <ul class="legend">
      @for(var series : chart.series())
        <li><span class="swatch colour-${chart.colour(series)}"></span>${Formats.label(series.code().name())} <strong>${Formats.number(series.total())}</strong></li>
      @endfor
      <li class="period hint">Times are in UTC</li>
    </ul>
  @endif
</section>
