@import dev.keyward.schemas.answers.KeyAnswer
@param String id
@param KeyAnswer key
@param String action
@template.forms.dialog(id = id, title = "Rotate " + key.name(), action = action, submit = "Rotate key", body = @`
  <p>The key gets a new secret, and keeps its settings and its history.</p>
  <label class="field">The old secret stops working
    <select name="graceSeconds">
      <option value="0">At once</option>
      <option value="3600">In 1 hour</option>
      <option value="86400">In 1 day</option>
      <option value="604800">In 7 days</option>
      <option value="2592000">In 30 days</option>
    </select>
    <span class="hint">If it may have leaked, stop it at once.</span>
  </label>
`)
