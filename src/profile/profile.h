/* Reading a document as the tool that it is written for does. */
#pragma once

/* In the order of the choices of --profile. */
typedef enum Profile {
    PROFILE_AUTO, /* by the file's name, or by what chose its schema */
    PROFILE_GITLAB,
    PROFILE_AZURE,
    PROFILE_CLOUDFORMATION,
    PROFILE_KUBERNETES,
    PROFILE_ANSIBLE,
    PROFILE_NONE,
} Profile;
