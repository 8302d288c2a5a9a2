"""A form as a member of staff has it open in a browser."""

import re

from django.http import HttpResponse

from tests.courses.dashboard.authoring.browsing import form_in, text_of


class OpenForm:
    """The last form of the page that has `marker` in its HTML. After `send`, that of the page that came back."""

    def __init__(self, client, url, marker):
        self.client, self.url, self.marker = client, url, marker
        self._show(client.get(url))

    def send(self, **typed):
        return self._show(self.client.post(self.action, self.fields | typed, follow=True))

    def confirm(self):
        """Presses the button under the list of grades that would move."""
        return self.send(seen_moves=["", self.response.context["moves"].digest])

    def _show(self, response):
        self.response, page = response, text_of(response)
        forms = [each for each in re.findall("<form.*?</form>", response.text, re.S) if self.marker in each]
        if forms:
            action = re.match('<form[^>]* action="([^"]*)"', forms[-1])
            self.action = action[1] if action else response.request["PATH_INFO"]
            self.fields = form_in(HttpResponse(forms[-1]))
        return " ".join(page.split())
