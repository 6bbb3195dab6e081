# Written by awardsite. To translate a label, keep its English words first and add yours after " / ".
name: Change the site
description: For the organiser. The organiser's page on the site fills this in.
title: Change
body:
  - type: markdown
    attributes:
      value: >-
        **This form is public: anyone can read the change and see the pictures.**
        If the change hides a callsign, its text is removed from the issue once it is saved.
  - type: textarea
    id: change
    attributes:
      label: Change to the site
      description: Leave this as it is. If it is empty, copy the change from the organiser's page and paste it here.
      render: json
    validations:
      required: true
  - type: textarea
    id: pictures
    attributes:
      label: Pictures
      description: >-
        If the organiser's page named pictures, drag them here and wait until they have been uploaded.
        GitHub takes up to 10 MB for each; save a larger one as a JPEG file.
