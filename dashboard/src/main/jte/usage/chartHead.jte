@import dev.keyward.dashboard.assets.Assets
<link rel="stylesheet" href="${Assets.url("uplot.css")}">
<script defer src="${Assets.url("uplot.js")}"></script>
<script type="module" src="${Assets.url("chart.js")}"></script>
