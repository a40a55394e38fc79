"""Clicking in Chromium, and waiting until the page has answered."""


def settle(page):
    # Waiting for a selector would look only every 100 or 500 ms.
    page.wait_for_function("() => document.querySelector('body:not([aria-busy]) main')", polling=5)


def click(page, *selectors):
    for selector in selectors:
        page.click(selector)
        settle(page)
