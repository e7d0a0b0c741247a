@import dev.keyward.dashboard.assets.Assets
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import gg.jte.Content
@param PageFrame frame
@param Content body
@param Content head = null
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta name="color-scheme" content="light dark">
  <meta name="home" content="${Urls.of("/")}">
  <meta name="page-token" content="${frame.token()}">
  <%-- Nothing is evaluated or styled inline, and no copy of a page is kept in the browser's storage. --%>
  <meta name="htmx-config" content='{"allowEval": false, "allowScriptTags": false, "includeIndicatorStyles": false, "attributesToSettle": [], "historyEnabled": false, "disableInheritance": true, "defaultSettleDelay": 0, "timeout": 90000}'>
  <title>${frame.title()}${frame.menu() == null ? "" : " · Keyward"}</title>
  <link rel="icon" href="${Assets.url("icon.svg")}">
  <script defer src="${Assets.url("htmx.js")}"></script>
  <script type="module" src="${Assets.url("page.js")}"></script>
  ${head}
  <link rel="stylesheet" href="${Assets.url("base.css")}">
  <link rel="stylesheet" href="${Assets.url("parts.css")}">
</head>
<body>
  <noscript><p class="notice warn">This page needs scripts. Allow them, and reload it.</p></noscript>
  ${body}
  <div class="corner">
    <p id="trouble" class="problem" role="alert"></p>
    <div id="outcome" aria-live="polite"></div>
  </div>
</body>
</html>
