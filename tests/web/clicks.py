"""Clicking in Chromium, and waiting until the page has answered."""


def settle(page):
    page.wait_for_selector("body:not([aria-busy]) main")


def click(page, *selectors):
    for selector in selectors:
        page.click(selector)
        settle(page)
