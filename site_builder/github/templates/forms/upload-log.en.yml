# Written by awardsite. To translate a label, keep its English words first and add yours after " / ".
name: Upload a log
description: For activators, hunters and listeners. The reply comes in a few minutes.
title: Log
body:
  - type: markdown
    attributes:
      value: >-
        **An attachment is public from the moment you attach it: anyone can download it.**
        Export only the days of the event, without names and addresses if your program allows.
        If you would rather not publish the file, send it to the organiser instead.
  - type: input
    id: station
    attributes:
      label: Callsign
      description: The station that made the contacts, or your identifier as a listener.
      placeholder: SP5ZZA
    validations:
      required: true
  - type: upload
    id: log
    attributes:
      label: Log file
      description: >-
        GitHub does not take .adi files. Put yours into a ZIP, or add .txt to its name. Put a spreadsheet into a ZIP too.
    validations:
      required: true
      accept: ".zip,.txt,.log,.csv"
  - type: input
    id: event
    attributes:
      label: Event
      description: May be left empty; the dates in the log then decide.
  - type: checkboxes
    id: options
    attributes:
      label: Options
      options:
        - label: Replace all that I sent for this event before
        - label: This is a listener's log (SWL)
        - label: This is a hunter's own log
